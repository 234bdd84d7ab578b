import { expect, test } from 'vitest';
import { BALL, fileOf, product, read } from './files.js';

test('a part has the density of the stock that it is made from', async () => {
  const unit = `<DERIVED_UNIT((<DERIVED_UNIT_ELEMENT(<(MASS_UNIT()NAMED_UNIT(*)SI_UNIT(.KILO.,.GRAM.))>,1.)>,
    <DERIVED_UNIT_ELEMENT(@millimetre,-3.)>))>`;
  const stock = `${product('steel', '@world')}
    <MAKE_FROM_USAGE_OPTION('','make from','',@part,@steel,1,'',$)>
    <PROPERTY_DEFINITION_REPRESENTATION(<PROPERTY_DEFINITION('material property','density',@steel)>,
      <REPRESENTATION('density',(<MEASURE_REPRESENTATION_ITEM('',POSITIVE_RATIO_MEASURE(7.85E-6),${unit})>),@mm)>)>`;
  const { model } = await read(fileOf(BALL, undefined, stock));
  expect(model.roots.find(({ name }) => name === 'part')).toMatchObject({ material: 'steel', density: 7850 });
});
