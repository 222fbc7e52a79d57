# What version 0.3.0 offered. Never edit this file: later releases are held to it.
# A section's values are area, then i, ze, zp and mp about x, then i, ze and zp about y.
flags:
  section: [--catalog, --curvature, --drawing-units, --format, --full, --fy, --interaction, --jobs, --layer,
    --material, --moment, --plot, --report, --set, --units, --working, -j]
  beam: [--axial, --cantilever, --catalog, --combination, --fixed, --format, --full, --fy, --hinge, --jobs,
    --material, --mechanisms, --model, --mp, --plastic-zone, --plot, --point, --report, --second-order,
    --section, --sequence, --stability, --udl, --units, -j]
  collapse: [--axial, --catalog, --combination, --format, --full, --hinge, --jobs, --mechanisms, --plastic-zone,
    --plot, --report, --second-order, --sequence, --set, --stability, --units, -j]
  state: [--axial, --catalog, --combination, --format, --full, --jobs, --load-factor, --plastic-zone,
    --plot, --report, --second-order, --set, --units, --unload, -j]
  shakedown: [--catalog, --combination, --format, --full, --jobs, --plot, --report, --set, --units, -j]
  yield-region: [--at, --catalog, --combination, --format, --full, --jobs, --load-factor, --plastic-zone,
    --plot, --report, --set, --units, -j]
  check: [--annex, --asd, --assume, --catalog, --code, --column, --combination, --compression, --factor,
    --format, --full, --jobs, --length, --ltb, --material, --plot, --report, --section, --set, --strict,
    --temperature, --unbraced-length, --units, --working, -j]
  design: [--annex, --asd, --assume, --axial, --catalog, --code, --column, --combination, --compression,
    --factor, --format, --full, --jobs, --length, --ltb, --material, --plot, --report, --section, --set,
    --strict, --temperature, --time-limit, --unbraced-length, --units, --write, -j]
  catalog: [--catalog, --format, --max-depth, --min-zp, --sort, --units]
  example: []
  schema: []
python:
  CheckResult: [source, status, warnings, units, name, code, utilisation, governs, governing, checks,
    conditions, not_checked, assumptions, relies_on]
  CollapseResult: [source, status, warnings, units, title, combination, governing, load_factor, lower_bound,
    upper_bound, indeterminacy, axial, mechanism, loads, members, reactions, candidates, unloaded_mechanisms,
    virtual_work, sequence, history, displacements, critical_factor, rankine_factor, first_order_is_enough,
    ultimate_factor, ultimate, path, arrangement, seismic, assumed, symbolic]
  DesignResult: [source, status, warnings, units, title, code, choices, mass, load_factor, lower_bound,
    upper_bound, combination, mechanism, gap, preselected_mechanism_governs, not_checked, utilisation,
    elastic, relies_on, seismic, stays, one_more_stay]
  InputError: [status]
  Model: [source, title, units]
  NoAnswerError: [status]
  PlasticalcError: [status]
  SectionResult: [source, status, warnings, units, name, published, grade, fy, yield_stresses, depth,
    width, area, mass, np, centroid, x, y, principal, core, yield_curvature, curvature, interaction, working]
  ShakedownResult: [source, status, warnings, units, title, shakedown_factor, lower_bound, upper_bound,
    mode, collapse_factor, first_hinge_factor, hinges, residual, symbolic]
  StateResult: [source, status, warnings, units, title, combination, governing, load_factor, unloaded,
    elastic, hinges, yielded_members, slack_members, lifted_supports, displacements, members, reactions,
    method, imperfections, zones, arrangement, envelope, reaction_envelope, displacement_envelope]
  YieldRegionResult: [source, status, warnings, units, title, combination, governing, load_factor, collapse_factor,
    yield_stresses, zones, stations, ultimate_factor, imperfections, arrangement]
  check: [source, units, combination, strict, assume, material, section, length, unbraced_length, compression,
    columns, annex, ltb, asd, temperature, factors, code]
  collapse: [model, units, combination, axial, second_order, plastic_zone, mechanisms, hinge, sequence,
    stability]
  design: [source, units, combination, strict, assume, material, section, length, unbraced_length, compression,
    columns, annex, ltb, asd, temperature, factors, code, axial, time_limit]
  load: [path, document, parameters]
  loads: [text, document, parameters]
  section: [source, units, fy, material, moment, curvature, interaction, working, layer, drawing_units]
  shakedown: [model, units, combination]
  state: [model, units, combination, axial, second_order, plastic_zone, load_factor, unload]
  yield_region: [model, units, combination, load_factor, at, plastic_zone]
runs:
- {run: beam 6 8 --mp 90 --udl 10 --point 40@2, status: 0, json: axial combination governing indeterminacy
    load_factor loads loads.at loads.at_collapse loads.component loads.constant loads.given loads.member
    loads.node loads.projected lower_bound mechanism mechanism.extent mechanism.hinges mechanism.hinges.at
    mechanism.hinges.axial mechanism.hinges.kind mechanism.hinges.member mechanism.hinges.moment mechanism.hinges.node
    mechanism.hinges.rotation mechanism.hinges.x mechanism.hinges.y mechanism.kind mechanism.lifted_supports
    mechanism.slack_members mechanism.tied mechanism.yielded_members members members.* members.*.end members.*.end.m
    members.*.end.n members.*.end.v members.*.length members.*.mp members.*.not_unique members.*.np members.*.peak
    members.*.peak.at members.*.peak.m members.*.start members.*.start.m members.*.start.n members.*.start.v
    members.*.yield_stresses reactions reactions.* reactions.*.fx reactions.*.fy reactions.*.mz source
    status title units units.area units.curvature units.ei units.force units.inertia units.length units.line_load
    units.mass units.modulus units.moment units.size units.stress units.temperature units.total_mass units.warping
    upper_bound warnings, csv: 'source,status,combination,governing,load_factor,lower_bound,upper_bound,mechanism,extent,indeterminacy,first_yield,first_hinge,critical_factor,rankine_factor,hinges,candidates,sequence,units,warnings,error,ultimate_factor,failure,error_estimate,arrangement,assumed_factor,assumed_lower_bound,base_shear,symbolic,required'}
- {run: collapse textbook-portal.yaml --mechanisms, status: 0, json: axial candidates candidates.cancels
    candidates.combines candidates.governing candidates.hinges candidates.kind candidates.load_factor
    candidates.name candidates.virtual_work candidates.virtual_work.greatest_utilisation candidates.virtual_work.terms
    candidates.virtual_work.terms.kind candidates.virtual_work.terms.movement candidates.virtual_work.terms.name
    candidates.virtual_work.terms.size candidates.virtual_work.terms.work combination governing indeterminacy
    load_factor loads loads.at loads.at_collapse loads.component loads.constant loads.given loads.member
    loads.node loads.projected lower_bound mechanism mechanism.extent mechanism.hinges mechanism.hinges.at
    mechanism.hinges.axial mechanism.hinges.kind mechanism.hinges.member mechanism.hinges.moment mechanism.hinges.node
    mechanism.hinges.rotation mechanism.hinges.x mechanism.hinges.y mechanism.kind mechanism.lifted_supports
    mechanism.slack_members mechanism.tied mechanism.yielded_members members members.* members.*.end members.*.end.m
    members.*.end.n members.*.end.v members.*.length members.*.mp members.*.not_unique members.*.np members.*.peak
    members.*.peak.at members.*.peak.m members.*.start members.*.start.m members.*.start.n members.*.start.v
    members.*.yield_stresses reactions reactions.* reactions.*.fx reactions.*.fy reactions.*.mz source
    status symbolic symbolic.powers symbolic.powers.L symbolic.powers.Mp symbolic.powers.W symbolic.required
    symbolic.text title units units.area units.curvature units.ei units.force units.inertia units.length
    units.line_load units.mass units.modulus units.moment units.size units.stress units.temperature units.total_mass
    units.warping unloaded_mechanisms upper_bound virtual_work virtual_work.greatest_utilisation virtual_work.terms
    virtual_work.terms.kind virtual_work.terms.movement virtual_work.terms.name virtual_work.terms.size
    virtual_work.terms.work warnings, csv: 'source,status,combination,governing,load_factor,lower_bound,upper_bound,mechanism,extent,indeterminacy,first_yield,first_hinge,critical_factor,rankine_factor,hinges,candidates,sequence,units,warnings,error,ultimate_factor,failure,error_estimate,arrangement,assumed_factor,assumed_lower_bound,base_shear,symbolic,required'}
- {run: collapse lift-off.yaml, status: 0, json: axial combination governing indeterminacy load_factor
    loads loads.at loads.at_collapse loads.component loads.constant loads.given loads.member loads.node
    loads.projected lower_bound mechanism mechanism.extent mechanism.hinges mechanism.kind mechanism.lifted_supports
    mechanism.slack_members mechanism.tied mechanism.yielded_members members members.* members.*.end members.*.end.m
    members.*.end.n members.*.end.v members.*.length members.*.mp members.*.not_unique members.*.np members.*.peak
    members.*.peak.at members.*.peak.m members.*.start members.*.start.m members.*.start.n members.*.start.v
    members.*.yield_stresses reactions reactions.* reactions.*.fx reactions.*.fy reactions.*.mz source
    status title units units.area units.curvature units.ei units.force units.inertia units.length units.line_load
    units.mass units.modulus units.moment units.size units.stress units.temperature units.total_mass units.warping
    upper_bound warnings, csv: 'source,status,combination,governing,load_factor,lower_bound,upper_bound,mechanism,extent,indeterminacy,first_yield,first_hinge,critical_factor,rankine_factor,hinges,candidates,sequence,units,warnings,error,ultimate_factor,failure,error_estimate,arrangement,assumed_factor,assumed_lower_bound,base_shear,symbolic,required'}
- {run: state lift-off.yaml, status: 0, json: combination displacements displacements.* displacements.*.rz
    displacements.*.x displacements.*.y elastic governing hinges lifted_supports load_factor members members.*
    members.*.deflection members.*.deflection.at members.*.deflection.share members.*.deflection.value
    members.*.end members.*.end.m members.*.end.n members.*.end.v members.*.length members.*.mp members.*.not_unique
    members.*.np members.*.peak members.*.peak.at members.*.peak.m members.*.start members.*.start.m members.*.start.n
    members.*.start.v members.*.yield_stresses method reactions reactions.* reactions.*.fx reactions.*.fy
    reactions.*.mz slack_members source status title units units.area units.curvature units.ei units.force
    units.inertia units.length units.line_load units.mass units.modulus units.moment units.size units.stress
    units.temperature units.total_mass units.warping unloaded warnings yielded_members, csv: 'source,status,combination,governing,load_factor,unloaded,elastic,method,hinges,moment,deflection_member,deflection,deflection_share,displacements,reactions,arrangement,envelope,units,warnings,error'}
- {run: check relied-on.yaml --code aisc360-22, status: 0, json: analysis analysis.bow analysis.clause
    analysis.lean analysis.method analysis.modes analysis.stiffness analysis.working analysis.working.formula
    analysis.working.symbol analysis.working.unit analysis.working.value assumptions checks checks.arrangement
    checks.capacity checks.clause checks.demand checks.end checks.kind checks.member checks.name checks.start
    checks.unit checks.utilisation checks.working checks.working.formula checks.working.symbol checks.working.unit
    checks.working.value code combination conditions conditions.arrangement conditions.capacity conditions.clause
    conditions.demand conditions.end conditions.kind conditions.member conditions.name conditions.start
    conditions.unit conditions.utilisation conditions.working conditions.working.formula conditions.working.symbol
    conditions.working.unit conditions.working.value critical_factor governing governs hinges load_factor
    mechanism members members.* mends name not_checked reactions reactions.* reactions.*.fx reactions.*.fy
    reactions.*.mz relies_on relies_on.check relies_on.check.arrangement relies_on.check.capacity relies_on.check.clause
    relies_on.check.demand relies_on.check.end relies_on.check.kind relies_on.check.member relies_on.check.name
    relies_on.check.start relies_on.check.unit relies_on.check.utilisation relies_on.check.working relies_on.check.working.formula
    relies_on.check.working.symbol relies_on.check.working.unit relies_on.check.working.value relies_on.kind
    relies_on.members relies_on.nodes relies_on.text relies_on.utilisation restraints restraints.at restraints.clause
    restraints.member restraints.spacing source status title ultimate_factor units units.area units.curvature
    units.ei units.force units.inertia units.length units.line_load units.mass units.modulus units.moment
    units.size units.stress units.temperature units.total_mass units.warping utilisation warnings yield_stresses,
  csv: 'source,status,name,section,fy,class,utilisation,governs,moment_capacity,shear_capacity,load_factor,not_checked,units,warnings,error,axial_capacity,axial_sense,moment_capacity_y,critical_factor,case,station,ultimate_factor,relies_on'}
- {run: check relied-on.yaml --code en1993 --strict, status: 1, json: analysis analysis.bow analysis.clause
    analysis.lean analysis.method analysis.modes analysis.stiffness analysis.working analysis.working.formula
    analysis.working.symbol analysis.working.unit analysis.working.value assumptions checks checks.arrangement
    checks.capacity checks.clause checks.demand checks.end checks.kind checks.member checks.name checks.start
    checks.unit checks.utilisation checks.working checks.working.formula checks.working.symbol checks.working.unit
    checks.working.value code combination conditions conditions.arrangement conditions.capacity conditions.clause
    conditions.demand conditions.end conditions.kind conditions.member conditions.name conditions.start
    conditions.unit conditions.utilisation conditions.working conditions.working.formula conditions.working.symbol
    conditions.working.unit conditions.working.value critical_factor governing governs hinges load_factor
    mechanism members members.* mends name not_checked reactions reactions.* reactions.*.fx reactions.*.fy
    reactions.*.mz relies_on relies_on.check relies_on.check.arrangement relies_on.check.capacity relies_on.check.clause
    relies_on.check.demand relies_on.check.end relies_on.check.kind relies_on.check.member relies_on.check.name
    relies_on.check.start relies_on.check.unit relies_on.check.utilisation relies_on.check.working relies_on.check.working.formula
    relies_on.check.working.symbol relies_on.check.working.unit relies_on.check.working.value relies_on.kind
    relies_on.members relies_on.nodes relies_on.text relies_on.utilisation restraints restraints.at restraints.clause
    restraints.member restraints.spacing source status title ultimate_factor units units.area units.curvature
    units.ei units.force units.inertia units.length units.line_load units.mass units.modulus units.moment
    units.size units.stress units.temperature units.total_mass units.warping utilisation warnings yield_stresses,
  csv: 'source,status,name,section,fy,class,utilisation,governs,moment_capacity,shear_capacity,load_factor,not_checked,units,warnings,error,axial_capacity,axial_sense,moment_capacity_y,critical_factor,case,station,ultimate_factor,relies_on'}
- {run: check members.csv --code en1993 --length 4 --unbraced-length full, status: 0, json: assumptions
    axial_capacity axial_sense case checks checks.capacity checks.clause checks.demand checks.kind checks.member
    checks.name checks.unit checks.utilisation checks.working checks.working.formula checks.working.symbol
    checks.working.unit checks.working.value class code conditions conditions.capacity conditions.clause
    conditions.demand conditions.kind conditions.member conditions.name conditions.unit conditions.utilisation
    conditions.working conditions.working.formula conditions.working.symbol conditions.working.unit conditions.working.value
    fy governing governs moment_capacity moment_capacity_y name not_checked relies_on section shear_capacity
    source station status units units.area units.curvature units.ei units.force units.inertia units.length
    units.line_load units.mass units.modulus units.moment units.size units.stress units.temperature units.total_mass
    units.warping utilisation warnings, csv: 'source,status,name,section,fy,class,utilisation,governs,moment_capacity,shear_capacity,load_factor,not_checked,units,warnings,error,axial_capacity,axial_sense,moment_capacity_y,critical_factor,case,station,ultimate_factor,relies_on'}
- {run: check sized-portal.yaml --code en1993 --combination snow, status: 0, json: analysis analysis.bow
    analysis.clause analysis.lean analysis.method analysis.modes analysis.stiffness analysis.working analysis.working.formula
    analysis.working.symbol analysis.working.unit analysis.working.value assumptions checks checks.arrangement
    checks.capacity checks.clause checks.demand checks.end checks.kind checks.member checks.name checks.start
    checks.unit checks.utilisation checks.working checks.working.formula checks.working.symbol checks.working.unit
    checks.working.value code combination conditions conditions.arrangement conditions.capacity conditions.clause
    conditions.demand conditions.end conditions.kind conditions.member conditions.name conditions.start
    conditions.unit conditions.utilisation conditions.working conditions.working.formula conditions.working.symbol
    conditions.working.unit conditions.working.value critical_factor governing governs hinges load_factor
    mechanism members members.* mends name not_checked reactions reactions.* reactions.*.fx reactions.*.fy
    reactions.*.mz relies_on restraints restraints.at restraints.clause restraints.member restraints.spacing
    source status title ultimate_factor units units.area units.curvature units.ei units.force units.inertia
    units.length units.line_load units.mass units.modulus units.moment units.size units.stress units.temperature
    units.total_mass units.warping utilisation warnings yield_stresses, csv: 'source,status,name,section,fy,class,utilisation,governs,moment_capacity,shear_capacity,load_factor,not_checked,units,warnings,error,axial_capacity,axial_sense,moment_capacity_y,critical_factor,case,station,ultimate_factor,relies_on'}
- {run: design stays.yaml --code aisc360, status: 0, json: choices choices.* choices.*.design_moment choices.*.fy
    choices.*.mass choices.*.mp choices.*.rejected choices.*.required_moment choices.*.required_zp choices.*.section
    choices.*.zp code combination elastic elastic.load_factor elastic.mass elastic.mechanism elastic.saving
    elastic.sections elastic.sections.IPE240 elastic.sections.IPE300 gap load_factor lower_bound mass
    mechanism not_checked one_more_stay preselected_mechanism_governs relies_on source status stays stays.purlins
    stays.rails title units units.area units.curvature units.ei units.force units.inertia units.length
    units.line_load units.mass units.modulus units.moment units.size units.stress units.temperature units.total_mass
    units.warping upper_bound utilisation warnings, csv: 'source,status,choices,mass,load_factor,combination,mechanism,gap,not_checked,units,warnings,error,name,section,utilisation,governs,relies_on'}
- {run: design schedule.csv --code en1993 --strict, status: 0, json: assumptions axial_capacity axial_sense
    case checks checks.capacity checks.clause checks.demand checks.kind checks.member checks.name checks.unit
    checks.utilisation checks.working checks.working.formula checks.working.symbol checks.working.unit
    checks.working.value class code conditions conditions.capacity conditions.clause conditions.demand
    conditions.kind conditions.member conditions.name conditions.unit conditions.utilisation conditions.working
    conditions.working.formula conditions.working.symbol conditions.working.unit conditions.working.value
    family fy governing governs mass moment_capacity moment_capacity_y name not_checked rejected rejected.mass
    rejected.reason rejected.section relies_on section shear_capacity source station status units units.area
    units.curvature units.ei units.force units.inertia units.length units.line_load units.mass units.modulus
    units.moment units.size units.stress units.temperature units.total_mass units.warping utilisation
    warnings, csv: 'source,status,choices,mass,load_factor,combination,mechanism,gap,not_checked,units,warnings,error,name,section,utilisation,governs,relies_on'}
load_factors:
  braced-frame.yaml: [3.2]
  continuous-beam.yaml: [4.1295625]
  crane-beam.yaml: [2.72116527656]
  haunched-portal.yaml: [1.38788466839]
  lift-off.yaml: [3.0]
  mansard.yaml: [40.2974559687]
  pitched-portal.yaml: [2.12647123515, 2.18591053202]
  portal.yaml: [1.875]
  propped-cantilever.yaml: [11.6568542495]
  relied-on.yaml: [1.54918055556]
  semi-continuous.yaml: [1.63598177721]
  sized-portal.yaml: [1.81295438909, 2.34744804803, 2.34744804803, 5.57229753908, 5.03199514585, 5.03199514585]
  stair.yaml: [2.90111614515]
  stays.yaml: [2.64026300823]
  student-portal.yaml: [1.62009375]
  textbook-portal.yaml: [1.2]
  tower.yaml: [3.25438437978]
  vogel-portal.yaml: [1.25120714286]
  workshop.yaml: [2.2652957967, 2.3973946309]
  yield-rectangle.yaml: [2.32875]
  yield-tee.yaml: [2.08841481481]
sections:
  sections.yaml:
    rectangle: [103500.0, 1746562500.0, 7762500.0, 11643750.0, 2910.9375, 456262500.0, 3967500.0, 5951250.0]
    circle: [7853.98163397, 4908738.52123, 98174.7704247, 166666.666667, 41.6666666667, 4908738.52123,
      98174.7704247, 166666.666667]
    tube: [2827.43338823, 2898119.22294, 57962.3844587, 81333.3333333, 20.3333333333, 2898119.22294, 57962.3844587,
      81333.3333333]
    diamond: [4800.0, 2880000.0, 48000.0, 96000.0, 24.0, 1280000.0, 32000.0, 64000.0]
    triangle: [5400.0, 2430000.0, 40500.0, 94897.4028956, 23.7243507239, 3240000.0, 54000.0, 108000.0]
    channel: [1950.0, 12366250.0, 123662.5, 142625.0, 35.65625, 1934511.21795, 26449.057844, 47621.875]
    tee: [1700.0, 1763835.78431, 25357.4700493, 46000.0, 11.5, 1414166.66667, 18855.5555556, 30500.0]
    angle: [775.0, 817542.002688, 12228.6137917, 21781.25, 5.4453125, 230042.002688, 4909.67441193, 8685.9375]
    hollow: [3600.0, 4920000.0, 98400.0, 122000.0, 30.5, 4920000.0, 98400.0, 122000.0]
  built-up.yaml:
    crane: [13274.6685634, 341106622.091, 1273883.84018, 1689492.09195, 599.769692643, 61421254.3871,
      472471.187593, 671415.478198]
    double-angle: [2714.92036732, 2716681.09359, 39491.2354796, 71597.2285522, 25.417016136, 2867193.8835,
      35839.9235437, 64901.835115]
    hybrid: [29400.0, 3022925000.0, 6664716.53543, 8467500.0, 2688.53537234, 157600800.0, 1050672.0, 1600200.0]
  plate-girder.yaml:
    girder: [31.125, 1430.00472986, 152.435887081, 189.2578125, 788.57421875, 389.3984375, 51.9197916667,
      84.140625]
    plated: [28.7301, 608.947804554, 101.883193293, 124.654662236, 519.394425981, 216.462717167, 36.0771195278,
      62.321635125]
