// The package's types are its own source, which strict settings refuse. constrainautor.d.ts states the part in use.
import Unbounded from '@kninnug/constrainautor';

/** A side takes a few steps for each side that it crosses. So many for each point of the mesh mean that it goes in circles. */
const STEPS_PER_POINT = 100;

/** Among points that all but coincide, the package can flip the same sides for ever. This throws instead. */
export class Constrainautor extends Unbounded {
  constrainOne(from, to) {
    this.stepsLeft = (STEPS_PER_POINT * this.del.coords.length) / 2;
    return super.constrainOne(from, to);
  }

  flipDiagonal(side) {
    this.step();
    return super.flipDiagonal(side);
  }

  intersectSegments(a, b, c, d) {
    this.step();
    return super.intersectSegments(a, b, c, d);
  }

  step() {
    if (this.stepsLeft-- <= 0) throw new Error('the flips do not end');
  }
}
