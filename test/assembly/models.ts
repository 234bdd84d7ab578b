import { measureModel } from '../../src/brep/measure/measure.js';
import { compose, rotation, translation } from '../../src/math/transform.js';
import { modelOf } from '../../src/model/topology.js';
import { block, cylinder } from '../brep/solids.js';

export const partOf = (data, bodies, instances = []) => ({ ...data, bodies, instances });
export const at = (part, x, more = {}) => ({ part, placement: translation([x, 0, 0]), ...more });
export const modelWith = (...roots) => ({ ...modelOf([]), roots });
export const volumeOf = (model) => measureModel(model).volume * model.unit.millimetres ** 3;

export const PLATE = partOf({ name: 'Plate', number: 'P-1', density: 2700 }, [block([0, 0, 0], [10, 20, 30])]);
export const PIN = partOf({ name: 'Pin', number: 'P-2', material: 'Steel', density: 7850 }, [cylinder(1, 10)]);
export const PIN_VOLUME = 10 * Math.PI;
export const HINGE = partOf({ name: 'Hinge' }, [], [at(PIN, 20, { id: 'a' }), at(PIN, 30, { id: 'b' })]);

/** A plate, a pin, and two hinges of two pins each. One hinge is turned, red, and on a layer. */
export const DOOR = modelWith(
  partOf(
    { name: 'Door' },
    [],
    [
      at(PLATE, 0),
      at(PIN, -10),
      at(HINGE, 0, { id: '1' }),
      {
        part: HINGE,
        placement: compose(translation([0, 50, 0]), rotation([1, 2, 3], 0.7)),
        ...{ id: '2', colour: [1, 0, 0], layers: ['spare'] },
      },
    ],
  ),
);
export const DOOR_VOLUME = 6000 + 5 * PIN_VOLUME;
