import type { ListOptions, ReadOptions } from '../input.js';

export interface FollowOptions extends ListOptions, Pick<ReadOptions, 'onWarning' | 'signal'> {
  /** End after this many milliseconds with nothing new. By default, wait for ever. */
  idle?: number;
  /** The least time between two looks at a folder, in milliseconds. */
  interval?: number;
}
