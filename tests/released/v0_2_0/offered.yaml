# What version 0.2.0 offered. Never edit this file: later releases are held to it.
# A section's values are area, then i, ze, zp and mp about x, then i, ze and zp about y.
flags:
  section: [--catalog, --curvature, --drawing-units, --format, --full, --fy, --interaction, --jobs, --layer,
    --material, --moment, --plot, --report, --units, --working, -j]
  collapse: [--axial, --catalog, --combination, --format, --full, --hinge, --jobs, --mechanisms, --plastic-zone,
    --plot, --report, --second-order, --sequence, --stability, --units, -j]
  state: [--axial, --catalog, --combination, --format, --full, --jobs, --load-factor, --plastic-zone,
    --plot, --report, --second-order, --units, --unload, -j]
  shakedown: [--catalog, --combination, --format, --full, --jobs, --plot, --report, --units, -j]
  yield-region: [--at, --catalog, --combination, --format, --full, --jobs, --load-factor, --plastic-zone,
    --plot, --report, --units, -j]
  check: [--annex, --asd, --catalog, --code, --column, --combination, --compression, --factor, --format,
    --full, --jobs, --ltb, --material, --plot, --report, --section, --temperature, --units, --working,
    -j]
  design: [--annex, --asd, --axial, --catalog, --code, --column, --combination, --compression, --factor,
    --format, --full, --jobs, --ltb, --material, --plot, --report, --section, --temperature, --time-limit,
    --units, --write, -j]
  catalog: [--catalog, --format, --max-depth, --min-zp, --sort, --units]
  example: []
  schema: []
python:
  CheckResult: [source, status, warnings, units, name, code, utilisation, governs, governing, checks,
    conditions, not_checked, assumptions]
  CollapseResult: [source, status, warnings, units, title, combination, governing, load_factor, lower_bound,
    upper_bound, indeterminacy, axial, mechanism, loads, members, reactions, candidates, unloaded_mechanisms,
    virtual_work, sequence, history, displacements, critical_factor, rankine_factor, first_order_is_enough,
    ultimate_factor, ultimate, path, arrangement, seismic, assumed]
  DesignResult: [source, status, warnings, units, title, code, choices, mass, load_factor, lower_bound,
    upper_bound, combination, mechanism, gap, preselected_mechanism_governs, not_checked, utilisation,
    elastic, seismic]
  InputError: [status]
  Model: [source, title, units]
  NoAnswerError: [status]
  PlasticalcError: [status]
  SectionResult: [source, status, warnings, units, name, published, grade, fy, yield_stresses, depth,
    width, area, mass, np, centroid, x, y, principal, core, yield_curvature, curvature, interaction, working]
  ShakedownResult: [source, status, warnings, units, title, shakedown_factor, lower_bound, upper_bound,
    mode, collapse_factor, first_hinge_factor, hinges, residual]
  StateResult: [source, status, warnings, units, title, combination, governing, load_factor, unloaded,
    elastic, hinges, yielded_members, slack_members, displacements, members, reactions, method, imperfections,
    zones, arrangement, envelope, reaction_envelope, displacement_envelope]
  YieldRegionResult: [source, status, warnings, units, title, combination, governing, load_factor, collapse_factor,
    yield_stresses, zones, stations, ultimate_factor, imperfections, arrangement]
  check: [source, code, factors, combination, units, annex, ltb, asd, temperature, material, section,
    compression, columns]
  collapse: [model, combination, units, axial, mechanisms, sequence, stability, second_order, plastic_zone,
    hinge]
  design: [source, code, factors, axial, time_limit, combination, units, annex, ltb, asd, temperature,
    material, section, compression, columns]
  load: [path, document]
  loads: [text, document]
  section: [source, fy, material, units, moment, curvature, interaction, working, layer, drawing_units]
  shakedown: [model, combination, units]
  state: [model, load_factor, unload, axial, second_order, plastic_zone, combination, units]
  yield_region: [model, load_factor, at, plastic_zone, combination, units]
runs:
- {run: section sections.yaml built-up.yaml --moment 0.001 --curvature --interaction --working, status: 0,
  json: area centroid centroid.x centroid.y core core.bottom core.curvature core.elastic_core core.moment
    core.top curvature curvature.curvature curvature.moment depth fy grade interaction interaction.m interaction.n
    mass name np principal principal.angle principal.major principal.major.i principal.major.mp principal.major.my
    principal.major.shape_factor principal.major.ze principal.major.zp principal.minor principal.minor.i
    principal.minor.mp principal.minor.my principal.minor.shape_factor principal.minor.ze principal.minor.zp
    published source status units units.area units.curvature units.ei units.force units.inertia units.length
    units.line_load units.mass units.modulus units.moment units.size units.stress units.total_mass units.warping
    warnings width working working.area working.bottom working.fy working.lever_arm working.own_i working.part
    working.top working.width x x.i x.mp x.my x.pna x.shape_factor x.ze x.zp y y.i y.mp y.my y.pna y.shape_factor
    y.ze y.zp yield_curvature yield_stresses, csv: 'source,status,name,fy,area,mass,centroid_x,centroid_y,x_i,x_ze,x_zp,x_pna,x_my,x_mp,x_shape_factor,y_i,y_ze,y_zp,y_pna,y_my,y_mp,y_shape_factor,principal_angle,published,major_i,major_ze,major_zp,minor_i,minor_ze,minor_zp,elastic_core,core_bottom,core_top,core_curvature,yield_curvature,curvature,interaction,units,warnings,error'}
- {run: collapse workshop.yaml braced-frame.yaml --mechanisms --sequence, status: 0, json: axial candidates
    candidates.governing candidates.hinges candidates.kind candidates.load_factor candidates.name candidates.virtual_work
    candidates.virtual_work.greatest_utilisation candidates.virtual_work.terms candidates.virtual_work.terms.kind
    candidates.virtual_work.terms.movement candidates.virtual_work.terms.name candidates.virtual_work.terms.size
    candidates.virtual_work.terms.work combination displacements displacements.* displacements.*.rz displacements.*.x
    displacements.*.y governing history history.agrees history.deflection_at history.deflection_member
    history.first_hinge history.first_yield history.plastic_deformations history.reserve_over_first_hinge
    history.reserve_over_first_yield indeterminacy load_factor loads loads.at loads.at_collapse loads.component
    loads.constant loads.given loads.member loads.node loads.projected lower_bound mechanism mechanism.extent
    mechanism.hinges mechanism.hinges.at mechanism.hinges.axial mechanism.hinges.kind mechanism.hinges.member
    mechanism.hinges.moment mechanism.hinges.node mechanism.hinges.plastic_rotation mechanism.hinges.rotation
    mechanism.hinges.x mechanism.hinges.y mechanism.kind mechanism.slack_members mechanism.tied mechanism.yielded_members
    mechanism.yielded_members.extension mechanism.yielded_members.force mechanism.yielded_members.member
    mechanism.yielded_members.plastic_extension members members.* members.*.end members.*.end.m members.*.end.n
    members.*.end.v members.*.length members.*.mp members.*.not_unique members.*.np members.*.peak members.*.peak.at
    members.*.peak.m members.*.start members.*.start.m members.*.start.n members.*.start.v members.*.yield_stresses
    reactions reactions.* reactions.*.fx reactions.*.fy reactions.*.mz sequence sequence.at sequence.axial
    sequence.constant_share sequence.deflection_x sequence.deflection_y sequence.event sequence.hinge
    sequence.kind sequence.load_factor sequence.member sequence.node sequence.sway sequence.travelled
    sequence.x sequence.y source status title units units.area units.curvature units.ei units.force units.inertia
    units.length units.line_load units.mass units.modulus units.moment units.size units.stress units.total_mass
    units.warping unloaded_mechanisms upper_bound virtual_work virtual_work.greatest_utilisation virtual_work.terms
    virtual_work.terms.kind virtual_work.terms.movement virtual_work.terms.name virtual_work.terms.size
    virtual_work.terms.work warnings, csv: 'source,status,combination,governing,load_factor,lower_bound,upper_bound,mechanism,extent,indeterminacy,first_yield,first_hinge,critical_factor,rankine_factor,hinges,candidates,sequence,units,warnings,error,ultimate_factor,failure,error_estimate,arrangement,assumed_factor,assumed_lower_bound,base_shear'}
- {run: collapse workshop.yaml --axial --stability, status: 0, json: axial combination critical_factor
    first_order_is_enough governing indeterminacy load_factor loads loads.at loads.at_collapse loads.component
    loads.constant loads.given loads.member loads.node loads.projected lower_bound mechanism mechanism.extent
    mechanism.hinges mechanism.hinges.at mechanism.hinges.axial mechanism.hinges.kind mechanism.hinges.member
    mechanism.hinges.moment mechanism.hinges.node mechanism.hinges.rotation mechanism.hinges.x mechanism.hinges.y
    mechanism.kind mechanism.slack_members mechanism.tied mechanism.yielded_members members members.*
    members.*.end members.*.end.m members.*.end.n members.*.end.v members.*.length members.*.mp members.*.not_unique
    members.*.np members.*.peak members.*.peak.at members.*.peak.m members.*.start members.*.start.m members.*.start.n
    members.*.start.v members.*.yield_stresses rankine_factor reactions reactions.* reactions.*.fx reactions.*.fy
    reactions.*.mz source status title units units.area units.curvature units.ei units.force units.inertia
    units.length units.line_load units.mass units.modulus units.moment units.size units.stress units.total_mass
    units.warping upper_bound warnings, csv: 'source,status,combination,governing,load_factor,lower_bound,upper_bound,mechanism,extent,indeterminacy,first_yield,first_hinge,critical_factor,rankine_factor,hinges,candidates,sequence,units,warnings,error,ultimate_factor,failure,error_estimate,arrangement,assumed_factor,assumed_lower_bound,base_shear'}
- {run: collapse semi-continuous.yaml --second-order, status: 0, json: axial combination critical_factor
    displacements displacements.* displacements.*.rz displacements.*.x displacements.*.y first_order_is_enough
    governing indeterminacy load_factor loads loads.at loads.at_collapse loads.component loads.constant
    loads.given loads.member loads.node loads.projected lower_bound mechanism mechanism.extent mechanism.hinges
    mechanism.hinges.at mechanism.hinges.axial mechanism.hinges.kind mechanism.hinges.member mechanism.hinges.moment
    mechanism.hinges.node mechanism.hinges.rotation mechanism.hinges.x mechanism.hinges.y mechanism.kind
    mechanism.slack_members mechanism.tied mechanism.yielded_members members members.* members.*.end members.*.end.m
    members.*.end.n members.*.end.v members.*.length members.*.mp members.*.not_unique members.*.np members.*.peak
    members.*.peak.at members.*.peak.m members.*.start members.*.start.m members.*.start.n members.*.start.v
    members.*.yield_stresses path path.constant_share path.deflection path.deflection_x path.deflection_y
    path.load_factor path.sway rankine_factor reactions reactions.* reactions.*.fx reactions.*.fy reactions.*.mz
    sequence sequence.at sequence.axial sequence.constant_share sequence.deflection_x sequence.deflection_y
    sequence.event sequence.hinge sequence.kind sequence.load_factor sequence.member sequence.node sequence.sway
    sequence.travelled sequence.x sequence.y source status title ultimate ultimate.deflection_at ultimate.deflection_member
    ultimate.error_estimate ultimate.failure ultimate.hinges ultimate.hinges.at ultimate.hinges.axial
    ultimate.hinges.kind ultimate.hinges.member ultimate.hinges.moment ultimate.hinges.node ultimate.hinges.plastic_rotation
    ultimate.hinges.rotation ultimate.hinges.x ultimate.hinges.y ultimate.imperfections ultimate.imperfections.bow
    ultimate.imperfections.residual_stress ultimate.imperfections.sway ultimate.members ultimate.members.A0-A1
    ultimate.members.A0-A1.deflection ultimate.members.A0-A1.deflection.at ultimate.members.A0-A1.deflection.share
    ultimate.members.A0-A1.deflection.value ultimate.members.A0-A1.end ultimate.members.A0-A1.end.m ultimate.members.A0-A1.end.n
    ultimate.members.A0-A1.end.v ultimate.members.A0-A1.length ultimate.members.A0-A1.mp ultimate.members.A0-A1.not_unique
    ultimate.members.A0-A1.np ultimate.members.A0-A1.peak ultimate.members.A0-A1.peak.at ultimate.members.A0-A1.peak.m
    ultimate.members.A0-A1.start ultimate.members.A0-A1.start.m ultimate.members.A0-A1.start.n ultimate.members.A0-A1.start.v
    ultimate.members.A0-A1.yield_stresses ultimate.members.A1-A2 ultimate.members.A1-A2.deflection ultimate.members.A1-A2.deflection.at
    ultimate.members.A1-A2.deflection.share ultimate.members.A1-A2.deflection.value ultimate.members.A1-A2.end
    ultimate.members.A1-A2.end.m ultimate.members.A1-A2.end.n ultimate.members.A1-A2.end.v ultimate.members.A1-A2.length
    ultimate.members.A1-A2.mp ultimate.members.A1-A2.not_unique ultimate.members.A1-A2.np ultimate.members.A1-A2.peak
    ultimate.members.A1-A2.peak.at ultimate.members.A1-A2.peak.m ultimate.members.A1-A2.start ultimate.members.A1-A2.start.m
    ultimate.members.A1-A2.start.n ultimate.members.A1-A2.start.v ultimate.members.A1-A2.yield_stresses
    ultimate.members.A1-B1 ultimate.members.A1-B1.deflection ultimate.members.A1-B1.deflection.at ultimate.members.A1-B1.deflection.share
    ultimate.members.A1-B1.deflection.value ultimate.members.A1-B1.end ultimate.members.A1-B1.end.m ultimate.members.A1-B1.end.n
    ultimate.members.A1-B1.end.v ultimate.members.A1-B1.length ultimate.members.A1-B1.mp ultimate.members.A1-B1.not_unique
    ultimate.members.A1-B1.np ultimate.members.A1-B1.peak ultimate.members.A1-B1.peak.at ultimate.members.A1-B1.peak.m
    ultimate.members.A1-B1.start ultimate.members.A1-B1.start.m ultimate.members.A1-B1.start.n ultimate.members.A1-B1.start.v
    ultimate.members.A1-B1.yield_stresses ultimate.members.A2-B2 ultimate.members.A2-B2.deflection ultimate.members.A2-B2.deflection.at
    ultimate.members.A2-B2.deflection.share ultimate.members.A2-B2.deflection.value ultimate.members.A2-B2.end
    ultimate.members.A2-B2.end.m ultimate.members.A2-B2.end.n ultimate.members.A2-B2.end.v ultimate.members.A2-B2.length
    ultimate.members.A2-B2.mp ultimate.members.A2-B2.not_unique ultimate.members.A2-B2.np ultimate.members.A2-B2.peak
    ultimate.members.A2-B2.peak.at ultimate.members.A2-B2.peak.m ultimate.members.A2-B2.start ultimate.members.A2-B2.start.m
    ultimate.members.A2-B2.start.n ultimate.members.A2-B2.start.v ultimate.members.A2-B2.yield_stresses
    ultimate.members.B0-B1 ultimate.members.B0-B1.deflection ultimate.members.B0-B1.deflection.at ultimate.members.B0-B1.deflection.share
    ultimate.members.B0-B1.deflection.value ultimate.members.B0-B1.end ultimate.members.B0-B1.end.m ultimate.members.B0-B1.end.n
    ultimate.members.B0-B1.end.v ultimate.members.B0-B1.length ultimate.members.B0-B1.mp ultimate.members.B0-B1.not_unique
    ultimate.members.B0-B1.np ultimate.members.B0-B1.peak ultimate.members.B0-B1.peak.at ultimate.members.B0-B1.peak.m
    ultimate.members.B0-B1.start ultimate.members.B0-B1.start.m ultimate.members.B0-B1.start.n ultimate.members.B0-B1.start.v
    ultimate.members.B0-B1.yield_stresses ultimate.members.B1-B2 ultimate.members.B1-B2.deflection ultimate.members.B1-B2.deflection.at
    ultimate.members.B1-B2.deflection.share ultimate.members.B1-B2.deflection.value ultimate.members.B1-B2.end
    ultimate.members.B1-B2.end.m ultimate.members.B1-B2.end.n ultimate.members.B1-B2.end.v ultimate.members.B1-B2.length
    ultimate.members.B1-B2.mp ultimate.members.B1-B2.not_unique ultimate.members.B1-B2.np ultimate.members.B1-B2.peak
    ultimate.members.B1-B2.peak.at ultimate.members.B1-B2.peak.m ultimate.members.B1-B2.start ultimate.members.B1-B2.start.m
    ultimate.members.B1-B2.start.n ultimate.members.B1-B2.start.v ultimate.members.B1-B2.yield_stresses
    ultimate.members.B1-C1 ultimate.members.B1-C1.deflection ultimate.members.B1-C1.deflection.at ultimate.members.B1-C1.deflection.share
    ultimate.members.B1-C1.deflection.value ultimate.members.B1-C1.end ultimate.members.B1-C1.end.m ultimate.members.B1-C1.end.n
    ultimate.members.B1-C1.end.v ultimate.members.B1-C1.length ultimate.members.B1-C1.mp ultimate.members.B1-C1.not_unique
    ultimate.members.B1-C1.np ultimate.members.B1-C1.peak ultimate.members.B1-C1.peak.at ultimate.members.B1-C1.peak.m
    ultimate.members.B1-C1.start ultimate.members.B1-C1.start.m ultimate.members.B1-C1.start.n ultimate.members.B1-C1.start.v
    ultimate.members.B1-C1.yield_stresses ultimate.members.B2-C2 ultimate.members.B2-C2.deflection ultimate.members.B2-C2.deflection.at
    ultimate.members.B2-C2.deflection.share ultimate.members.B2-C2.deflection.value ultimate.members.B2-C2.end
    ultimate.members.B2-C2.end.m ultimate.members.B2-C2.end.n ultimate.members.B2-C2.end.v ultimate.members.B2-C2.length
    ultimate.members.B2-C2.mp ultimate.members.B2-C2.not_unique ultimate.members.B2-C2.np ultimate.members.B2-C2.peak
    ultimate.members.B2-C2.peak.at ultimate.members.B2-C2.peak.m ultimate.members.B2-C2.start ultimate.members.B2-C2.start.m
    ultimate.members.B2-C2.start.n ultimate.members.B2-C2.start.v ultimate.members.B2-C2.yield_stresses
    ultimate.members.C0-C1 ultimate.members.C0-C1.deflection ultimate.members.C0-C1.deflection.at ultimate.members.C0-C1.deflection.share
    ultimate.members.C0-C1.deflection.value ultimate.members.C0-C1.end ultimate.members.C0-C1.end.m ultimate.members.C0-C1.end.n
    ultimate.members.C0-C1.end.v ultimate.members.C0-C1.length ultimate.members.C0-C1.mp ultimate.members.C0-C1.not_unique
    ultimate.members.C0-C1.np ultimate.members.C0-C1.peak ultimate.members.C0-C1.peak.at ultimate.members.C0-C1.peak.m
    ultimate.members.C0-C1.start ultimate.members.C0-C1.start.m ultimate.members.C0-C1.start.n ultimate.members.C0-C1.start.v
    ultimate.members.C0-C1.yield_stresses ultimate.members.C1-C2 ultimate.members.C1-C2.deflection ultimate.members.C1-C2.deflection.at
    ultimate.members.C1-C2.deflection.share ultimate.members.C1-C2.deflection.value ultimate.members.C1-C2.end
    ultimate.members.C1-C2.end.m ultimate.members.C1-C2.end.n ultimate.members.C1-C2.end.v ultimate.members.C1-C2.length
    ultimate.members.C1-C2.mp ultimate.members.C1-C2.not_unique ultimate.members.C1-C2.np ultimate.members.C1-C2.peak
    ultimate.members.C1-C2.peak.at ultimate.members.C1-C2.peak.m ultimate.members.C1-C2.start ultimate.members.C1-C2.start.m
    ultimate.members.C1-C2.start.n ultimate.members.C1-C2.start.v ultimate.members.C1-C2.yield_stresses
    ultimate.method ultimate.reactions ultimate.reactions.A0 ultimate.reactions.A0.fx ultimate.reactions.A0.fy
    ultimate.reactions.A0.mz ultimate.reactions.B0 ultimate.reactions.B0.fx ultimate.reactions.B0.fy ultimate.reactions.B0.mz
    ultimate.reactions.C0 ultimate.reactions.C0.fx ultimate.reactions.C0.fy ultimate.reactions.C0.mz ultimate.yielded_members
    ultimate.zones ultimate_factor units units.area units.curvature units.ei units.force units.inertia
    units.length units.line_load units.mass units.modulus units.moment units.size units.stress units.total_mass
    units.warping upper_bound warnings, csv: 'source,status,combination,governing,load_factor,lower_bound,upper_bound,mechanism,extent,indeterminacy,first_yield,first_hinge,critical_factor,rankine_factor,hinges,candidates,sequence,units,warnings,error,ultimate_factor,failure,error_estimate,arrangement,assumed_factor,assumed_lower_bound,base_shear'}
- {run: collapse vogel-portal.yaml --plastic-zone, status: 0, json: axial combination critical_factor
    displacements displacements.* displacements.*.rz displacements.*.x displacements.*.y first_order_is_enough
    governing indeterminacy load_factor loads loads.at loads.at_collapse loads.component loads.constant
    loads.given loads.member loads.node loads.projected lower_bound mechanism mechanism.extent mechanism.hinges
    mechanism.hinges.at mechanism.hinges.axial mechanism.hinges.kind mechanism.hinges.member mechanism.hinges.moment
    mechanism.hinges.node mechanism.hinges.rotation mechanism.hinges.x mechanism.hinges.y mechanism.kind
    mechanism.slack_members mechanism.tied mechanism.yielded_members members members.* members.*.end members.*.end.m
    members.*.end.n members.*.end.v members.*.length members.*.mp members.*.not_unique members.*.np members.*.peak
    members.*.peak.at members.*.peak.m members.*.start members.*.start.m members.*.start.n members.*.start.v
    members.*.yield_stresses path path.constant_share path.deflection path.deflection_x path.deflection_y
    path.load_factor path.sway rankine_factor reactions reactions.* reactions.*.fx reactions.*.fy reactions.*.mz
    sequence source status title ultimate ultimate.deflection_at ultimate.deflection_member ultimate.error_estimate
    ultimate.failure ultimate.hinges ultimate.imperfections ultimate.imperfections.bow ultimate.imperfections.residual_stress
    ultimate.imperfections.sway ultimate.members ultimate.members.A0-A1 ultimate.members.A0-A1.deflection
    ultimate.members.A0-A1.deflection.at ultimate.members.A0-A1.deflection.share ultimate.members.A0-A1.deflection.value
    ultimate.members.A0-A1.end ultimate.members.A0-A1.end.m ultimate.members.A0-A1.end.n ultimate.members.A0-A1.end.v
    ultimate.members.A0-A1.length ultimate.members.A0-A1.mp ultimate.members.A0-A1.not_unique ultimate.members.A0-A1.np
    ultimate.members.A0-A1.peak ultimate.members.A0-A1.peak.at ultimate.members.A0-A1.peak.m ultimate.members.A0-A1.start
    ultimate.members.A0-A1.start.m ultimate.members.A0-A1.start.n ultimate.members.A0-A1.start.v ultimate.members.A0-A1.yield_stresses
    ultimate.members.A1-B1 ultimate.members.A1-B1.deflection ultimate.members.A1-B1.deflection.at ultimate.members.A1-B1.deflection.share
    ultimate.members.A1-B1.deflection.value ultimate.members.A1-B1.end ultimate.members.A1-B1.end.m ultimate.members.A1-B1.end.n
    ultimate.members.A1-B1.end.v ultimate.members.A1-B1.length ultimate.members.A1-B1.mp ultimate.members.A1-B1.not_unique
    ultimate.members.A1-B1.np ultimate.members.A1-B1.peak ultimate.members.A1-B1.peak.at ultimate.members.A1-B1.peak.m
    ultimate.members.A1-B1.start ultimate.members.A1-B1.start.m ultimate.members.A1-B1.start.n ultimate.members.A1-B1.start.v
    ultimate.members.A1-B1.yield_stresses ultimate.members.B0-B1 ultimate.members.B0-B1.deflection ultimate.members.B0-B1.deflection.at
    ultimate.members.B0-B1.deflection.share ultimate.members.B0-B1.deflection.value ultimate.members.B0-B1.end
    ultimate.members.B0-B1.end.m ultimate.members.B0-B1.end.n ultimate.members.B0-B1.end.v ultimate.members.B0-B1.length
    ultimate.members.B0-B1.mp ultimate.members.B0-B1.not_unique ultimate.members.B0-B1.np ultimate.members.B0-B1.peak
    ultimate.members.B0-B1.peak.at ultimate.members.B0-B1.peak.m ultimate.members.B0-B1.start ultimate.members.B0-B1.start.m
    ultimate.members.B0-B1.start.n ultimate.members.B0-B1.start.v ultimate.members.B0-B1.yield_stresses
    ultimate.method ultimate.reactions ultimate.reactions.A0 ultimate.reactions.A0.fx ultimate.reactions.A0.fy
    ultimate.reactions.A0.mz ultimate.reactions.B0 ultimate.reactions.B0.fx ultimate.reactions.B0.fy ultimate.reactions.B0.mz
    ultimate.yielded_members ultimate.zones ultimate.zones.end ultimate.zones.length ultimate.zones.member
    ultimate.zones.start ultimate_factor units units.area units.curvature units.ei units.force units.inertia
    units.length units.line_load units.mass units.modulus units.moment units.size units.stress units.total_mass
    units.warping upper_bound warnings, csv: 'source,status,combination,governing,load_factor,lower_bound,upper_bound,mechanism,extent,indeterminacy,first_yield,first_hinge,critical_factor,rankine_factor,hinges,candidates,sequence,units,warnings,error,ultimate_factor,failure,error_estimate,arrangement,assumed_factor,assumed_lower_bound,base_shear'}
- {run: collapse crane-beam.yaml, status: 0, json: arrangement arrangement.loads arrangement.loads.axles
    arrangement.loads.axles.at arrangement.loads.axles.fy arrangement.loads.axles.member arrangement.loads.load
    arrangement.loads.on arrangement.loads.state arrangement.name arrangement.proved axial combination
    governing indeterminacy load_factor loads loads.at loads.at_collapse loads.component loads.constant
    loads.given loads.member loads.node loads.projected lower_bound mechanism mechanism.extent mechanism.hinges
    mechanism.hinges.at mechanism.hinges.axial mechanism.hinges.kind mechanism.hinges.member mechanism.hinges.moment
    mechanism.hinges.node mechanism.hinges.rotation mechanism.hinges.x mechanism.hinges.y mechanism.kind
    mechanism.slack_members mechanism.tied mechanism.yielded_members members members.* members.*.end members.*.end.m
    members.*.end.n members.*.end.v members.*.length members.*.mp members.*.not_unique members.*.np members.*.peak
    members.*.peak.at members.*.peak.m members.*.start members.*.start.m members.*.start.n members.*.start.v
    members.*.yield_stresses reactions reactions.* reactions.*.fx reactions.*.fy reactions.*.mz source
    status title units units.area units.curvature units.ei units.force units.inertia units.length units.line_load
    units.mass units.modulus units.moment units.size units.stress units.total_mass units.warping upper_bound
    warnings, csv: 'source,status,combination,governing,load_factor,lower_bound,upper_bound,mechanism,extent,indeterminacy,first_yield,first_hinge,critical_factor,rankine_factor,hinges,candidates,sequence,units,warnings,error,ultimate_factor,failure,error_estimate,arrangement,assumed_factor,assumed_lower_bound,base_shear'}
- {run: collapse design-beam.yaml, status: 2, json: error source status warnings, csv: 'source,status,combination,governing,load_factor,lower_bound,upper_bound,mechanism,extent,indeterminacy,first_yield,first_hinge,critical_factor,rankine_factor,hinges,candidates,sequence,units,warnings,error,ultimate_factor,failure,error_estimate,arrangement,assumed_factor,assumed_lower_bound,base_shear'}
- {run: state semi-continuous.yaml, status: 0, json: combination displacements displacements.* displacements.*.rz
    displacements.*.x displacements.*.y elastic governing hinges hinges.at hinges.axial hinges.kind hinges.member
    hinges.moment hinges.node hinges.plastic_rotation hinges.rotation hinges.x hinges.y load_factor members
    members.* members.*.deflection members.*.deflection.at members.*.deflection.share members.*.deflection.value
    members.*.end members.*.end.m members.*.end.n members.*.end.v members.*.length members.*.mp members.*.not_unique
    members.*.np members.*.peak members.*.peak.at members.*.peak.m members.*.start members.*.start.m members.*.start.n
    members.*.start.v members.*.yield_stresses method reactions reactions.* reactions.*.fx reactions.*.fy
    reactions.*.mz slack_members source status title units units.area units.curvature units.ei units.force
    units.inertia units.length units.line_load units.mass units.modulus units.moment units.size units.stress
    units.total_mass units.warping unloaded warnings yielded_members, csv: 'source,status,combination,governing,load_factor,unloaded,elastic,method,hinges,moment,deflection_member,deflection,deflection_share,displacements,reactions,arrangement,envelope,units,warnings,error'}
- {run: state crane-beam.yaml, status: 0, json: arrangement arrangement.loads arrangement.loads.axles
    arrangement.loads.axles.at arrangement.loads.axles.fy arrangement.loads.axles.member arrangement.loads.load
    arrangement.loads.on arrangement.loads.state arrangement.name combination displacement_envelope displacement_envelope.A
    displacement_envelope.A.max displacement_envelope.A.max.rz displacement_envelope.A.max.x displacement_envelope.A.max.y
    displacement_envelope.A.min displacement_envelope.A.min.rz displacement_envelope.A.min.x displacement_envelope.A.min.y
    displacement_envelope.B displacement_envelope.B.max displacement_envelope.B.max.rz displacement_envelope.B.max.x
    displacement_envelope.B.max.y displacement_envelope.B.min displacement_envelope.B.min.rz displacement_envelope.B.min.x
    displacement_envelope.B.min.y displacement_envelope.C displacement_envelope.C.max displacement_envelope.C.max.rz
    displacement_envelope.C.max.x displacement_envelope.C.max.y displacement_envelope.C.min displacement_envelope.C.min.rz
    displacement_envelope.C.min.x displacement_envelope.C.min.y displacements displacements.* displacements.*.rz
    displacements.*.x displacements.*.y elastic envelope envelope.AB envelope.AB.deflection_max envelope.AB.deflection_min
    envelope.AB.m_max envelope.AB.m_min envelope.AB.n_max envelope.AB.n_min envelope.AB.v_max envelope.AB.v_min
    envelope.BC envelope.BC.deflection_max envelope.BC.deflection_min envelope.BC.m_max envelope.BC.m_min
    envelope.BC.n_max envelope.BC.n_min envelope.BC.v_max envelope.BC.v_min governing hinges load_factor
    members members.* members.*.deflection members.*.deflection.at members.*.deflection.share members.*.deflection.value
    members.*.end members.*.end.m members.*.end.n members.*.end.v members.*.length members.*.mp members.*.not_unique
    members.*.np members.*.peak members.*.peak.at members.*.peak.m members.*.start members.*.start.m members.*.start.n
    members.*.start.v members.*.yield_stresses method reaction_envelope reaction_envelope.A reaction_envelope.A.max
    reaction_envelope.A.max.fx reaction_envelope.A.max.fy reaction_envelope.A.max.mz reaction_envelope.A.min
    reaction_envelope.A.min.fx reaction_envelope.A.min.fy reaction_envelope.A.min.mz reaction_envelope.B
    reaction_envelope.B.max reaction_envelope.B.max.fx reaction_envelope.B.max.fy reaction_envelope.B.max.mz
    reaction_envelope.B.min reaction_envelope.B.min.fx reaction_envelope.B.min.fy reaction_envelope.B.min.mz
    reaction_envelope.C reaction_envelope.C.max reaction_envelope.C.max.fx reaction_envelope.C.max.fy
    reaction_envelope.C.max.mz reaction_envelope.C.min reaction_envelope.C.min.fx reaction_envelope.C.min.fy
    reaction_envelope.C.min.mz reactions reactions.* reactions.*.fx reactions.*.fy reactions.*.mz slack_members
    source status title units units.area units.curvature units.ei units.force units.inertia units.length
    units.line_load units.mass units.modulus units.moment units.size units.stress units.total_mass units.warping
    unloaded warnings yielded_members, csv: 'source,status,combination,governing,load_factor,unloaded,elastic,method,hinges,moment,deflection_member,deflection,deflection_share,displacements,reactions,arrangement,envelope,units,warnings,error'}
- {run: shakedown crane-beam.yaml, status: 0, json: collapse_factor first_hinge_factor hinges hinges.arrangement
    hinges.arrangement.loads hinges.arrangement.loads.axles hinges.arrangement.loads.axles.at hinges.arrangement.loads.axles.fy
    hinges.arrangement.loads.axles.member hinges.arrangement.loads.load hinges.arrangement.loads.on hinges.arrangement.loads.state
    hinges.arrangement.name hinges.at hinges.combination hinges.extension hinges.kind hinges.member hinges.node
    hinges.rotation lower_bound mode residual residual.AB residual.AB.end residual.AB.n residual.AB.start
    residual.BC residual.BC.end residual.BC.n residual.BC.start shakedown_factor source status title units
    units.area units.curvature units.ei units.force units.inertia units.length units.line_load units.mass
    units.modulus units.moment units.size units.stress units.total_mass units.warping upper_bound warnings,
  csv: 'source,status,shakedown_factor,lower_bound,upper_bound,mode,collapse_factor,first_hinge_factor,hinges,units,warnings,error'}
- {run: yield-region yield-tee.yaml yield-rectangle.yaml, status: 0, json: collapse_factor combination
    governing load_factor source stations stations.at stations.bottom stations.elastic_core stations.member
    stations.moment stations.top status title units units.area units.curvature units.ei units.force units.inertia
    units.length units.line_load units.mass units.modulus units.moment units.size units.stress units.total_mass
    units.warping warnings yield_stresses zones zones.end zones.length zones.member zones.start, csv: 'source,status,combination,governing,load_factor,collapse_factor,zone_count,yielded_length,zones,stations,units,warnings,error,ultimate_factor,arrangement'}
- {run: check members.csv --code en1993, status: 0, json: assumptions axial_capacity axial_sense case
    checks checks.capacity checks.clause checks.demand checks.kind checks.member checks.name checks.unit
    checks.utilisation checks.working checks.working.formula checks.working.symbol checks.working.unit
    checks.working.value class code conditions conditions.capacity conditions.clause conditions.demand
    conditions.kind conditions.member conditions.name conditions.unit conditions.utilisation conditions.working
    conditions.working.formula conditions.working.symbol conditions.working.unit conditions.working.value
    fy governing governs moment_capacity moment_capacity_y name not_checked section shear_capacity source
    station status units units.area units.curvature units.ei units.force units.inertia units.length units.line_load
    units.mass units.modulus units.moment units.size units.stress units.total_mass units.warping utilisation
    warnings, csv: 'source,status,name,section,fy,class,utilisation,governs,moment_capacity,shear_capacity,load_factor,not_checked,units,warnings,error,axial_capacity,axial_sense,moment_capacity_y,critical_factor,case,station,ultimate_factor'}
- {run: check workshop.yaml --code is800, status: 0, json: analysis analysis.bow analysis.clause analysis.lean
    analysis.method analysis.stiffness analysis.working analysis.working.formula analysis.working.symbol
    analysis.working.unit analysis.working.value assumptions checks checks.arrangement checks.capacity
    checks.clause checks.demand checks.end checks.kind checks.member checks.name checks.start checks.unit
    checks.utilisation checks.working checks.working.formula checks.working.symbol checks.working.unit
    checks.working.value code combination conditions conditions.arrangement conditions.capacity conditions.clause
    conditions.demand conditions.end conditions.kind conditions.member conditions.name conditions.start
    conditions.unit conditions.utilisation conditions.working conditions.working.formula conditions.working.symbol
    conditions.working.unit conditions.working.value critical_factor governing governs hinges load_factor
    mechanism members members.* mends name not_checked reactions reactions.* reactions.*.fx reactions.*.fy
    reactions.*.mz restraints restraints.at restraints.clause restraints.member restraints.spacing source
    status title ultimate_factor units units.area units.curvature units.ei units.force units.inertia units.length
    units.line_load units.mass units.modulus units.moment units.size units.stress units.total_mass units.warping
    utilisation warnings yield_stresses, csv: 'source,status,name,section,fy,class,utilisation,governs,moment_capacity,shear_capacity,load_factor,not_checked,units,warnings,error,axial_capacity,axial_sense,moment_capacity_y,critical_factor,case,station,ultimate_factor'}
- {run: check sized-portal.yaml --code en1993 --combination snow, status: 0, json: analysis analysis.bow
    analysis.clause analysis.lean analysis.method analysis.stiffness analysis.working analysis.working.formula
    analysis.working.symbol analysis.working.unit analysis.working.value assumptions checks checks.arrangement
    checks.capacity checks.clause checks.demand checks.end checks.kind checks.member checks.name checks.start
    checks.unit checks.utilisation checks.working checks.working.formula checks.working.symbol checks.working.unit
    checks.working.value code combination conditions conditions.arrangement conditions.capacity conditions.clause
    conditions.demand conditions.end conditions.kind conditions.member conditions.name conditions.start
    conditions.unit conditions.utilisation conditions.working conditions.working.formula conditions.working.symbol
    conditions.working.unit conditions.working.value critical_factor governing governs hinges load_factor
    mechanism members members.* mends name not_checked reactions reactions.* reactions.*.fx reactions.*.fy
    reactions.*.mz restraints restraints.at restraints.clause restraints.member restraints.spacing source
    status title ultimate_factor units units.area units.curvature units.ei units.force units.inertia units.length
    units.line_load units.mass units.modulus units.moment units.size units.stress units.total_mass units.warping
    utilisation warnings yield_stresses, csv: 'source,status,name,section,fy,class,utilisation,governs,moment_capacity,shear_capacity,load_factor,not_checked,units,warnings,error,axial_capacity,axial_sense,moment_capacity_y,critical_factor,case,station,ultimate_factor'}
- {run: check sized-portal.yaml --code en1993 --combination sag, status: 0, json: assumptions checks checks.arrangement
    checks.capacity checks.clause checks.demand checks.end checks.kind checks.member checks.name checks.start
    checks.unit checks.utilisation checks.working checks.working.formula checks.working.symbol checks.working.unit
    checks.working.value code combination conditions conditions.arrangement conditions.capacity conditions.clause
    conditions.demand conditions.end conditions.kind conditions.member conditions.name conditions.start
    conditions.unit conditions.utilisation conditions.working conditions.working.formula conditions.working.symbol
    conditions.working.unit conditions.working.value governing governs members members.* name not_checked
    reactions reactions.* reactions.*.fx reactions.*.fy reactions.*.mz serviceability source status title
    units units.area units.curvature units.ei units.force units.inertia units.length units.line_load units.mass
    units.modulus units.moment units.size units.stress units.total_mass units.warping utilisation warnings,
  csv: 'source,status,name,section,fy,class,utilisation,governs,moment_capacity,shear_capacity,load_factor,not_checked,units,warnings,error,axial_capacity,axial_sense,moment_capacity_y,critical_factor,case,station,ultimate_factor'}
- {run: design design-beam.yaml --code aisc360, status: 0, json: choices choices.* choices.*.design_moment
    choices.*.fy choices.*.mass choices.*.mp choices.*.rejected choices.*.rejected.mass choices.*.rejected.reason
    choices.*.rejected.section choices.*.required_moment choices.*.required_zp choices.*.section choices.*.zp
    code combination elastic elastic.load_factor elastic.mass elastic.mechanism elastic.saving elastic.sections
    elastic.sections.girder gap load_factor lower_bound mass mechanism not_checked preselected_mechanism_governs
    source status title units units.area units.curvature units.ei units.force units.inertia units.length
    units.line_load units.mass units.modulus units.moment units.size units.stress units.total_mass units.warping
    upper_bound utilisation warnings, csv: 'source,status,choices,mass,load_factor,combination,mechanism,gap,not_checked,units,warnings,error,name,section,utilisation,governs'}
- {run: design design-ideal.yaml, status: 0, json: choices choices.* choices.*.design_moment choices.*.fy
    choices.*.mass choices.*.mp choices.*.rejected choices.*.required_moment choices.*.required_zp choices.*.section
    choices.*.zp code combination elastic gap load_factor lower_bound mass mechanism not_checked preselected_mechanism_governs
    source status title units units.area units.curvature units.ei units.force units.inertia units.length
    units.line_load units.mass units.modulus units.moment units.size units.stress units.total_mass units.warping
    upper_bound utilisation warnings, csv: 'source,status,choices,mass,load_factor,combination,mechanism,gap,not_checked,units,warnings,error,name,section,utilisation,governs'}
- {run: design design-seismic.yaml, status: 0, json: choices choices.* choices.*.design_moment choices.*.fy
    choices.*.mass choices.*.mp choices.*.rejected choices.*.rejected.mass choices.*.rejected.reason choices.*.rejected.section
    choices.*.required_moment choices.*.required_zp choices.*.section choices.*.zp code combination elastic
    gap load_factor lower_bound mass mechanism not_checked preselected_mechanism_governs source status
    title units units.area units.curvature units.ei units.force units.inertia units.length units.line_load
    units.mass units.modulus units.moment units.size units.stress units.total_mass units.warping upper_bound
    utilisation warnings, csv: 'source,status,choices,mass,load_factor,combination,mechanism,gap,not_checked,units,warnings,error,name,section,utilisation,governs'}
- {run: design schedule.csv --code en1993, status: 0, json: assumptions axial_capacity axial_sense case
    checks checks.capacity checks.clause checks.demand checks.kind checks.member checks.name checks.unit
    checks.utilisation checks.working checks.working.formula checks.working.symbol checks.working.unit
    checks.working.value class code conditions conditions.capacity conditions.clause conditions.demand
    conditions.kind conditions.member conditions.name conditions.unit conditions.utilisation conditions.working
    conditions.working.formula conditions.working.symbol conditions.working.unit conditions.working.value
    family fy governing governs mass moment_capacity moment_capacity_y name not_checked rejected rejected.mass
    rejected.reason rejected.section section shear_capacity source station status units units.area units.curvature
    units.ei units.force units.inertia units.length units.line_load units.mass units.modulus units.moment
    units.size units.stress units.total_mass units.warping utilisation warnings, csv: 'source,status,choices,mass,load_factor,combination,mechanism,gap,not_checked,units,warnings,error,name,section,utilisation,governs'}
- {run: catalog W18, status: 0, json: area b d designation family ix iy mass name r shape source status
    tf tw units units.area units.curvature units.ei units.force units.inertia units.length units.line_load
    units.mass units.modulus units.moment units.size units.stress units.total_mass units.warping warnings
    zex zey zpx zpy, csv: 'source,status,designation,family,shape,mass,d,b,tw,tf,r,area,ix,iy,zex,zey,zpx,zpy,units,warnings,error'}
load_factors:
  braced-frame.yaml: [3.2]
  continuous-beam.yaml: [4.1295625]
  crane-beam.yaml: [2.72116527656]
  haunched-portal.yaml: [1.38788466839]
  mansard.yaml: [40.2974559687]
  pitched-portal.yaml: [2.12647123515, 2.18591053202]
  portal.yaml: [1.875]
  propped-cantilever.yaml: [11.6568542495]
  semi-continuous.yaml: [1.63598177721]
  sized-portal.yaml: [1.81295438909, 2.34744804803, 2.34744804803, 5.57229753908, 5.03199514585, 5.03199514585]
  stair.yaml: [2.90111614515]
  student-portal.yaml: [1.62009375]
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
