"""Parameters and arithmetic, and their clashes with what a plain number already means."""

import pytest

import plasticalc

NAMES = "parameters: {L: 6, n: 3, a: 1500 mm, w: 2 kip/ft, half: L/2, x: 2, m: 5}\n"


def collapse(spans, load="-1", names=NAMES):
    text = f"{names}beam:\n  mp: 90\n  spans:\n  - {spans}\nloads:\n  - wy: {load}\n"
    return plasticalc.collapse(plasticalc.loads(text))[0]


@pytest.mark.parametrize(
    ("typed", "lengths"),
    [
        *[("L", [6]), ("2L", [12]), ("2L/3", [4]), ("L - 2/4", [5.5]), ("(2 * L)", [12])],
        *[("2(L + 1)", [14]), ("L^2/9", [4]), ("L²/9", [4]), ("(2/3)L", [4]), ("half", [3])],
        *[("a", [1.5]), ("2a + 300 mm", [3.3]), ("n*a", [4.5]), ("(L + 4) ft", [3.048])],
        *[("2 x L", [6, 6]), ("n x 4", [4, 4, 4]), ("2x + 1", [5]), ("L × 2 − 1", [11])],
        *[("2 x 7.5", [7.5, 7.5]), ("2*7.5", [7.5, 7.5]), ("1 1/2", [1.5]), ("2e1", [20])],
        *[("12'-6\"", [3.81]), ("6m", [6]), ("6 - 1/2", [6.5]), ("2*L", [12])],
    ],
)
def test_lengths(typed, lengths):
    assert [m.length for m in collapse(typed).members.values()] == pytest.approx(lengths)


@pytest.mark.parametrize("typed", ["6m", "6 - 1/2", "2*L"])
def test_a_text_with_two_readings_gets_a_warning(typed):
    assert typed in collapse(typed).warnings[0]


def test_a_parameter_keeps_its_unit():
    assert collapse(6, "-1.5w").loads[0].given[0] == pytest.approx(-3 * 14.593903)


@pytest.mark.parametrize(
    ("typed", "cause"),
    [
        *[("1/2L", "ambiguous"), ("L/(n - 3)", "divides by zero"), ("L + a", "kinds of unit")],
        *[("a*a", "do not suit"), ("nL", r"write n\*L"), ("l", "did you mean 'L'")],
        *[("L^99", "not arithmetic"), ("(L", "not arithmetic"), ("L - 7", "greater than zero")],
        *[("__import__('os')", "not a number"), ("L*1e30", "out of range")],
        *[("L.real", "not arithmetic"), ("(1 - L)^0.5", "no root")],
    ],
)
def test_faults_keep_their_place(typed, cause):
    with pytest.raises(plasticalc.InputError, match=f"<text>:5:5: spans: .*{cause}"):
        collapse(typed)


@pytest.mark.parametrize(
    ("names", "cause"),
    [
        ("parameters: {L: 2b, b: L/2}", "itself"),
        ("parameters: {L: six}", "'six' is not under"),
        ("parameters: {L: [6]}", "not a list"),
        ("parameters: {L: 6, 2a: 1}", "cannot be a name"),
        ("parameters: {L: 6}\nsymbols: L", "declared twice"),
        ("title: none", "list it under symbols or parameters"),
    ],
)
def test_faulty_names(names, cause):
    with pytest.raises(plasticalc.InputError, match=cause):
        collapse("L", names=names + "\n")


@pytest.mark.parametrize(
    ("limit", "millimetres"), [("L/360", 20), ("L/n", 24), ("share", 36), ("gap", 15), ("2gap", 30)]
)
def test_a_limit_is_a_share_of_the_span_whatever_l_is(limit, millimetres):
    def ratio(typed):
        text = (
            "parameters: {L: 99, n: 300, share: 1/200, gap: 15 mm}\nmaterial: S355\n"
            "beam: {spans: 7.2, section: IPE 300}\nloads: {wy: -5, case: Q}\n"
            f"serviceability: {{floor: {{cases: Q, deflection: {typed}}}}}\n"
            "combinations: {u: 0.1Q}"
        )
        return max(r.utilisation for r in plasticalc.check(plasticalc.loads(text), code="en1993"))

    assert ratio(limit) == pytest.approx(ratio(f"{millimetres} mm"))


def test_write_keeps_the_expressions(cli, tmp_path):
    text = "parameters: {L: 6}\nmaterial: S355\nbeam: {spans: L, section: {choose: IPE}}\n"
    text += "loads: {wy: -60/L}\n"
    run = cli("design", "m.yaml", "--set", "L=8", "--write", "out.yaml", m=text)
    assert "sized for L=8" in run.err
    # wL²/8 = 60 kN·m needs 169 cm³, which is between IPE 180 and IPE 200.
    assert (tmp_path / "out.yaml").read_text() == text.replace("choose: IPE", 'catalog: "IPE200"')


def test_a_table_has_no_arithmetic_and_no_set(cli, tmp_path):
    (tmp_path / "t.csv").write_text("name,section,material,moment\nB1,IPE 300,S355,10-12\n")
    assert "'10-12' is not a number" in cli("check", "t.csv", "--code", "en1993").err
    assert "--set is for a model" in cli("check", "t.csv", "--code", "en1993", "--set", "L=1").err
