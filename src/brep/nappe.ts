export { onItsBranch as onItsNappe } from './branch.js';
