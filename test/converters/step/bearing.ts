import { BALL, place, product, stepFile } from './files.js';

const length = (value, name = '') =>
  `<(LENGTH_MEASURE_WITH_UNIT()MEASURE_REPRESENTATION_ITEM()MEASURE_WITH_UNIT(LENGTH_MEASURE(${value}),@millimetre)REPRESENTATION_ITEM('${name}'))>`;

const PEN = `(<PRESENTATION_STYLE_ASSIGNMENT((<CURVE_STYLE('',<DRAUGHTING_PRE_DEFINED_CURVE_FONT('dashed')>,
  POSITIVE_LENGTH_MEASURE(0.5),<COLOUR_RGB('',0.,0.,1.)>)>))>)`;

/** A ball with a diameter, a position tolerance, a datum, two drawn notes, a view and a construction arc. */
const BEARING = `${product('bearing', `${BALL},<AXIS2_PLACEMENT_3D('fixture',[0,0,30],$,$)>`)}
  <aspect=SHAPE_ASPECT('race','',@bearingDefinition,.T.)>
  <GEOMETRIC_ITEM_SPECIFIC_USAGE('','',@aspect,@bearingShape,@skin)>
  <size=DIMENSIONAL_SIZE(@aspect,'spherical diameter')>
  <DIMENSIONAL_CHARACTERISTIC_REPRESENTATION(@size,<SHAPE_DIMENSION_REPRESENTATION('',(${length('4.', 'nominal value')}),@mm)>)>
  <PLUS_MINUS_TOLERANCE(<TOLERANCE_VALUE(${length('-0.1')},${length('0.2')})>,@size)>
  <datum=DATUM('','',@bearingDefinition,.F.,'A')>
  <SHAPE_ASPECT_RELATIONSHIP('','',@aspect,@datum)>
  <(GEOMETRIC_TOLERANCE('p1','',${length('0.05')},@aspect)GEOMETRIC_TOLERANCE_WITH_DATUM_REFERENCE((<DATUM_SYSTEM('','',
    @bearingDefinition,.F.,(<DATUM_REFERENCE_COMPARTMENT('','',@bearingDefinition,.F.,@datum,$)>))>))
    GEOMETRIC_TOLERANCE_WITH_MODIFIERS((.FREE_STATE.))POSITION_TOLERANCE())>
  <callout=DRAUGHTING_CALLOUT('size',(<TESSELLATED_ANNOTATION_OCCURRENCE('',${PEN},<(GEOMETRIC_REPRESENTATION_ITEM()
    REPOSITIONED_TESSELLATED_ITEM(${place('10,0,0', '0,0,1', '0,1,0')})REPRESENTATION_ITEM('')TESSELLATED_GEOMETRIC_SET((
    <TESSELLATED_CURVE_SET('',<COORDINATES_LIST('',2,((0.,0.,0.),(5.,1.,2.)))>,((1,2)))>))TESSELLATED_ITEM())>)>))>
  <remark=ANNOTATION_OCCURRENCE('deburr',${PEN},<GEOMETRIC_CURVE_SET('',(<POLYLINE('',([1,2,3],[4,5,6]))>))>)>
  <notes=DRAUGHTING_MODEL('',(@callout,@remark,<CAMERA_MODEL_D3('front',${place('0,0,50')},
    <VIEW_VOLUME(.PARALLEL.,[0,0,0],40.,0.,.F.,0.,.F.,.F.,<PLANAR_BOX('',20.,10.,${place('0,0,0')})>)>)>),@mm)>
  <DRAUGHTING_MODEL_ITEM_ASSOCIATION('','',@size,@notes,@callout)>
  <DRAUGHTING_MODEL_ITEM_ASSOCIATION('','',@aspect,@notes,@remark)>
  <CONSTRUCTIVE_GEOMETRY_REPRESENTATION_RELATIONSHIP('','',@bearingShape,<CONSTRUCTIVE_GEOMETRY_REPRESENTATION('',(
    <arc=TRIMMED_CURVE('pitch',<CIRCLE('',@world,2.)>,(PARAMETER_VALUE(0.)),(PARAMETER_VALUE(90.)),.T.,.PARAMETER.)>),@inch)>)>
  <STYLED_ITEM('',${PEN},@arc)>
  <PROPERTY_DEFINITION_REPRESENTATION(<PROPERTY_DEFINITION('finish','',@bearing)>,
    <REPRESENTATION('',(<DESCRIPTIVE_REPRESENTATION_ITEM('','lapped')>),@mm)>)>
  <PROPERTY_DEFINITION_REPRESENTATION(<PROPERTY_DEFINITION('geometric validation property','',@bearingDefinition)>,
    <REPRESENTATION('',(<MEASURE_REPRESENTATION_ITEM('',VOLUME_MEASURE(33.5),
    <DERIVED_UNIT((<DERIVED_UNIT_ELEMENT(@millimetre,3.)>))>)>),@mm)>)>
  <ACME_HEAT_TREATMENT('nitride',@skin)>
  <APPLIED_PERSON_AND_ORGANIZATION_ASSIGNMENT(<PERSON_AND_ORGANIZATION(<PERSON('p',$,$,$,$,$)>,
    <ORGANIZATION($,'Ball Works',$)>)>,<PERSON_AND_ORGANIZATION_ROLE('creator')>,(@bearing))>`;

/** An AP242 assembly of the bearing and a plain pin. */
export const WITH_PMI = stepFile(`${BEARING}
  ${product('pin', "<POLYLINE('',([0,0,0],[0,0,9]))>")} ${product('unit', '@world')}
  <NEXT_ASSEMBLY_USAGE_OCCURRENCE('10','left','by the door',@unit,@bearing,'B1')>
  <NEXT_ASSEMBLY_USAGE_OCCURRENCE('20','','',@unit,@pin,$)>`).replace('AUTOMOTIVE_DESIGN', 'AP242_MIM_LF');
