"""A value for every option, and commands in which each could be typed."""

# A switch needs none. An option that two commands take with two meanings is also `command --flag`.
VALUES = {
    **{"--format": "csv", "--catalog": "own.csv", "--plot": "out.svg", "--panel": "1"},
    **{"--report": "out.html", "--jobs": "2", "--set": "L=7", "--vary": "L=5:6:1"},
    **{"--units": "us", "--min-zp": "900 cm3", "--max-depth": "200", "--sort": "name"},
    **{"--fy": "300", "--fu": "380", "--material": "S235", "--moment": "130", "--core": "100"},
    **{"--axial": "-300", "--layer": "steel", "--drawing-units": "in", "--combination": "u"},
    **{"--hinge": "B", "--find": "L", "--load-factor": "1.2", "--section": "IPE 330"},
    **{"--mp": "170", "--udl": "7", "--point": "30@2", "--fixed": "both", "--dead": "4"},
    **{"--live": "3", "--unbraced-length": "2", "--at": "1.5", "--annex": "uk", "--ltb": "rolled"},
    **{"--temperature": "-20", "--factor": "gamma_m0=1.1", "--assume": "restraint"},
    **{"--length": "2", "--compression": "positive", "--column": "axial=ignore", "--code": "is800"},
    **{"--keep": "name", "--shear": "44", "member --compression": "120", "--tension": "120"},
    **{"--moment-y": "2", "--shear-y": "5", "--length-x": "7", "--length-y": "2"},
    **{"--length-z": "9", "--cb": "1.4", "--cm": "0.6", "--cm-y": "0.6", "--cm-lt": "0.6"},
    **{"--load-height": "top", "--net-area": "0.7", "--finish": "cold"},
    **{"--stiffener-spacing": "0.3", "--connector-spacing": "0.9", "--attachment": "short-leg"},
    **{"--time-limit": "0", "--write": "out.yaml"},
}

FILES = {
    "m.yaml": """
        material: S355
        parameters: {L: 6}
        beam: {spans: [L, 4], section: IPE 300}
        loads: [{wy: -20, case: G}, {node: C, fx: -90, case: Q}]
        combinations: {u: 1.5G + Q, v: G}
    """,
    "open.yaml": """
        material: S355
        parameters: {L: 6}
        beam: {spans: [L], section: {choose: IPE}}
        loads: [{wy: -20, case: G}, {node: B, fx: -20, case: G}]
        combinations: {u: 1.5G, v: 2G}
    """,
    "list.csv": "name,section,material,moment,axial,length\nB1,IPE 300,S355,40,-100,3\n",
    "bare.csv": "name,section,moment,axial\nB1,IPE 300,40,-100\n",
    "open.csv": "name,section,material,moment,axial,length\nB1,IPE,S355,40,-100,3\n",
    "beam.csv": "name,section,material,moment\nB1,IPE 300,S355,200\n",
    "mine.yaml": "material: S355\nbeam: {spans: 6, section: MINE1}\nloads: {wy: -9}\n",
    "mine.csv": "name,section,material,moment\nB1,MINE1,S355,20\n",
    "own.csv": "designation,shape,d,b,tw,tf\nMINE1,i,280,150,7,11\n",
}

_EN = "--code", "en1993"
_STEEL = "--material", "S355"
_MEMBER = *_EN, *_STEEL, "--length", "3", "--unbraced-length", "3"
_BEAM = "--section", "IPE 300", *_STEEL
_MODELS = [("m.yaml",), ("mine.yaml",), ("m.yaml",) * 13]
_LISTS = [("list.csv", *_EN), ("bare.csv", *_EN), ("bare.csv", *_EN, *_STEEL), ("mine.yaml", *_EN)]
COMMANDS = {
    "section": [
        ("IPE 300", *_STEEL, "--core", "80"),
        ("MINE1",),
        ("IPE 300", "IPE 330"),
        ("m.yaml",),
    ],
    "member": [
        ("IPE 300", *_MEMBER, "--moment", "40", "--moment-y", "3", "--compression", "90"),
        ("IPE 300", *_EN, *_STEEL, "--tension", "1600", "--moment", "9"),
        ("IPE", *_MEMBER, "--moment", "90"),
        ("i d=900 b=250 tw=6 tf=20", *_EN, *_STEEL, "--shear", "300"),
        ("MINE1", *_MEMBER),
    ],
    "beam": [
        ("6", "4", *_BEAM, "--udl", "20"),
        ("6", *_BEAM, "--dead", "15", *_EN),
        ("6", *_BEAM, "--dead", "9", "--unbraced-length", "6", *_EN),
        ("L", "--mp", "90", "--udl", "w"),
        ("6", "--section", "MINE1", *_STEEL, "--udl", "20"),
    ],
    **dict.fromkeys(("collapse", "state", "shakedown", "yield-region"), _MODELS),
    "check": [*_LISTS, ("m.yaml", *_EN), ("beam.csv", *_EN)],
    "design": [("open.csv", *_EN), ("open.yaml",), *_LISTS, ("beam.csv", *_EN), ("mine.csv", *_EN)],
    "catalog": [("IPE",), ("MINE",)],
}
