// Every fault that the pass over the corpus lets through, with its reason.

export interface Exception {
  readonly files: readonly string[];
  readonly reason: string;
  /** By suite, the faults that the reason explains. Any other fault of these files still fails. */
  readonly faults: Readonly<Record<string, RegExp>>;
}

export const EXCEPTIONS: readonly Exception[] = [
  // What Loftsman does not convert, and says so.
  {
    files: ['calma-ge6.igs'],
    reason: 'Constructive solid geometry needs Boolean operations, which Loftsman does not have.',
    faults: { read: /^CSG /, convert: /^csg-dropped/, strict: /csg-dropped/ },
  },
  {
    files: ['brlcad-csg.igs', 'small-pmi.step'],
    reason: 'Their only shapes are constructive solid geometry, which OpenCascade does not read either.',
    faults: { reference: /no geometry/, read: /CSG/, compare: /CSG/, json: /CSG/ },
  },
  {
    files: ['unnamed-de13.igs'],
    reason: 'It holds only the notes of a drawing.',
    faults: { reference: /no geometry/, read: /no geometry/ },
  },
  {
    files: ['ezdxf-uncommon.dxf'],
    reason: "A 3DSOLID holds ACIS's own data, whose format is not published.",
    faults: { read: /^3DSOLID/ },
  },

  // What OpenCascade reads or measures wrongly.
  {
    files: ['catia-v56r2022-plate-w-hole-lbls-rev-0-0.step', 'catia-v56r2022-plate-w-hole-rev-0-2.step'],
    reason: 'Each holds one plate, exact and tessellated with no link between the two. Version 8 counts both.',
    faults: { data: /2 solids became 1|area/ },
  },
  {
    files: ['unnamed-test.igs'],
    reason: 'It finds no geometry in this file of one B-spline surface, which Loftsman reads.',
    faults: { reference: /no geometry/ },
  },
  {
    files: ['parasolid-inductor-7-3x6-6mm.step'],
    reason: 'It reads an assembly of mapped items twice.',
    faults: {
      convert: /solids|area/,
      simplify: /solids|area/,
      parasolid: /solids|area/,
      cubic: /solids|area/,
      data: /solids|area/,
    },
  },
  {
    files: ['unnamed-lgtable.igs'],
    reason:
      'It takes two lines marked as annotation (64.92 mm) for geometry, and misplaces arcs whose major axis is y.',
    faults: { convert: /length/ },
  },
  {
    files: ['figure-412-array.igs'],
    reason: 'It does not read rectangular arrays (entity 412).',
    faults: { reference: /no geometry/ },
  },
  {
    files: ['small-tessellated.step'],
    reason: "Version 7.6 does not read AP242's tessellated shapes.",
    faults: { reference: /no geometry/ },
  },
  {
    files: ['figure-104-conics.igs'],
    reason: 'It drops a hyperbola whose first coefficient is negative. With all six negated, it finds our length.',
    faults: { convert: /length/, cubic: /^length|^moved 17\.78/ },
  },
  {
    files: ['figure-every-entity.igs'],
    reason: "It drops such a hyperbola, exchanges the axes of entity 163, and takes a dimension's circle for geometry.",
    faults: { convert: /moved/, cubic: /moved/ },
  },
  {
    files: ['occt-tabulated.igs', 'figure-128-form-4.igs', 'figure-every-entity.igs'],
    reason: 'Its integral of the area is off. Its own mesh agrees with our figure.',
    faults: { measure: /^area/ },
  },
  {
    files: ['figure-128-form-4.igs'],
    reason: 'Its integral over the original is off, as above. It finds the cubic within the tolerance.',
    faults: { cubic: /^area 4110\./ },
  },
  {
    files: ['small-wireframe.step'],
    reason: 'It ignores the scale of 2 on a CURVE_REPLICA.',
    faults: { convert: /length/, step: /^freeLength/, cubic: /length|moved/ },
  },
  {
    files: ['onshape-airliner.step'],
    reason: 'It drops face #257 of the STEP file, and reads all 52 faces of our IGES.',
    faults: {
      measure: /^(area|volume)/,
      mesh: /^volume/,
      convert: /area/,
      faces: /^area/,
      sew: /^area/,
      nurbs: /^area/,
      simplify: /^area/,
      parasolid: /^area/,
      cubic: /^area/,
      data: /^area/,
    },
  },
  {
    files: ['occt-hull.step', 'occt-bulbous-bow.igs'],
    reason: 'The gap of 0.073 mm is in the input too, between the samples of a long edge. Splitting the edge shows it.',
    faults: { parasolid: /^1 loose edges .* became 2 up to 0\.072/ },
  },
  {
    files: ['occt-hull.step'],
    reason: 'As cubics the same long edges are sampled at other places.',
    faults: { cubic: /^1 loose edges .* became 2 up to 0\.006/ },
  },
  {
    files: ['stdeveloper-screw-4-40.step'],
    reason: 'The gap of 0.0081 mm is in the input too, between the samples of a helix.',
    faults: { cubic: /loose edges up to 0\.0076\d* mm became \d+ up to 0\.0081/ },
  },
  {
    files: ['nist-ctc-05-asme1-ap242.step'],
    reason:
      'The edge and its surface are unchanged. The edge runs 0.021 mm beyond the border, and OpenCascade measures less ' +
      'of that, by the p-curve that it happens to find.',
    faults: { simplify: /^16 loose edges up to 0\.0174 mm became 16 up to 0\.01/ },
  },
  {
    files: ['solidworks-impeller.igs'],
    reason:
      'It replaces a 3D curve whose p-curve has kinks, and so hides its gap. Told to take all 3D curves, it finds 400 ' +
      'loose edges before cleaning and 292 after.',
    faults: { clean: /^190 loose edges .* became 2\d\d up to 0\.005/ },
  },
  {
    files: ['occt-morphed-pipe.igs'],
    reason: 'It discards four boundaries that do not close, and that are up to 18 mm off their surfaces in the input.',
    faults: { simplify: /loose edges/, cubic: /loose edges/, parasolid: /body-kept/ },
  },
  {
    files: ['ansa-turbine-blade.step'],
    reason: 'Each loose edge is split in three at its kinks, and is counted three times. No gap is wider.',
    faults: { parasolid: /^8 loose edges up to 0\.7173 mm became 24 up to 0\.7173/ },
  },
];
