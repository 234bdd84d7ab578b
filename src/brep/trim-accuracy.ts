import type { Model } from '../model/model.js';

/** In millimetres. Real files claim an accuracy of up to several millimetres, far coarser than what is to be measured. */
const COARSEST = 1e-4;

/** How closely p-curves must follow their edges where they decide what lies on a face, in the model's unit. */
export const trimAccuracy = ({ accuracy, unit }: Model): number => Math.min(accuracy, COARSEST / unit.millimetres);
