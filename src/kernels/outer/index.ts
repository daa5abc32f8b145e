export { allocate } from '../memory';
export { fillErasures } from './erasures';
export { eraseWrong } from './errors';
