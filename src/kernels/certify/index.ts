// One instance serves one check. src/certify/rival-search.ts is its other side.
import { Check } from './check';
import { Search } from './search';

export { allocate } from '../memory';

let search = changetype<Search>(0);

export function useCheck(keys: usize, length: i32, burst: i32): void {
  search = new Search(new Check(keys, length, burst));
}

export function hasRival(word: usize, isOwn: bool): bool {
  return search.hasRival(word, isOwn);
}
