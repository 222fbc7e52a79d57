# Minimum-weight design of a two-span beam: Mp of 60 and 170 kN m.
units: si
sections: {left: {choose: ideal}, right: {choose: ideal}}
beam: {spans: [6, 8], section: [left, right]}
loads: [{at: 3, fy: -60}, {at: 10, fy: -100}]
