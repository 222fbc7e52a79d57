import pytest

from plasticalc.errors import BadValueError
from plasticalc.inputs.text.sums import read_sum, sum_text

CASES = ["D", "L", "Lr", "S", "W", "xW", "wind-left", "live load", "W-1", "E"]


@pytest.mark.parametrize(
    ("typed", "readings"),
    [
        ("1.2(D + L)", "1.2D + 1.2L"),
        ("1.35*D + 1.5×0.7·L", "1.35D + 1.05L"),
        ("1.35xD + 1.5 x 0,7 x L", "1.35D + 1.05L"),
        ("1,35 D – 1,5 W", "1.35D - 1.5W"),
        ("D*1.2 + E/1.25", "1.2D + 0.8E"),
        ("1.5xW", "1.5 xW"),
        ("0.9D ± W", "0.9D + W; 0.9D - W"),
        ("0.9D +/- W", "0.9D + W; 0.9D - W"),
        ("1.2D + 1.6(Lr or S)", "1.2D + 1.6Lr; 1.2D + 1.6S"),
        ("1.2D + 0.5Lr or 0.3S + W", "1.2D + 0.5Lr + W; 1.2D + 0.3S + W"),
        ("1.4D or 1.2D + 1.6L", "1.4D; 1.2D + 1.6L"),
        ("D + (L or 0.5W or L)", "D + L; D + 0.5W"),
        ("1.2[D + 0.5(L + S)] + 0.2D", "1.4D + 0.6L + 0.6S"),
        ("1.5 wind-left + live load-W-1", "1.5 wind-left + live load - W-1"),
    ],
)
def test_readings(typed, readings):
    assert "; ".join(map(sum_text, read_sum(typed, CASES))) == readings


@pytest.mark.parametrize(
    ("typed", "cause"),
    [
        ("1.2D + 1.6Lr or S", "in brackets"),
        ("1.2D + 1.6LL", "no load has the case 'LL'"),
        ("1.2D + D", "twice"),
        ("1.2(D + L", "not closed"),
        *[
            (text, "expected a sum")
            for text in ("1.2D 1.6L", "1 35 D", "D +", "D/0", "1.2.3D", "1.5")
        ],
        ("±D" + " + (±L)" * 9, "limit"),
    ],
)
def test_faults(typed, cause):
    with pytest.raises(BadValueError, match=cause):
        read_sum(typed, CASES)
