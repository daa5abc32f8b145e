import { expect, test, vi } from 'vitest';
import { ReadRate } from '../../src/cli/decode/read-rate.js';
import { describeStatus } from '../../src/cli/decode/waiting.js';
import { Throttle } from '../../src/cli/support/throttle.js';

test.each([
  [{ found: 0 }, undefined, 100, 'No strand yet in 4,000 reads'],
  [{ found: 900, needed: 1200 }, undefined, 100, '900 of 1,200 strands in 4,000 reads'],
  [{ found: 9, needed: 12 }, 2345, undefined, '9 of 12 strands in 4,000 reads; about 2,300 more reads'],
  [{ found: 9, needed: 12 }, 2345, 100, '9 of 12 strands in 4,000 reads; about 2,300 more reads, 23 minutes'],
  [{ found: 9, needed: 12 }, 50, 100, '9 of 12 strands in 4,000 reads; about 50 more reads, under a minute'],
])('the waiting line for %j, %s more reads and %s a minute', (strands, moreReads, rate, line) => {
  expect(describeStatus({ reads: 4000, strands, moreReads }, rate)).toBe(line);
});

test('the rate of reads leaves out the backlog, and follows a flow cell that slows down', () => {
  const rate = new ReadRate();
  for (let time = 0; time < 1000; time += 10) rate.add(3000, time);
  expect(rate.perMinute).toBeUndefined();
  for (let minute = 1; minute <= 20; minute++) {
    rate.add(minute <= 8 ? 4000 : 1000, 990 + 60_000 * minute);
    if (minute === 1) expect(rate.perMinute).toBe(4000);
  }
  expect(rate.perMinute).toBe(1000);
});

test('a throttle runs the first task at once, the latest after each pause, and none after it is closed', async () => {
  vi.useFakeTimers();
  const [throttle, done] = [new Throttle({ least: 100, most: 200 }), []];
  for (let time = 0; time < 650; time += 30) {
    throttle.run(() => void done.push(time));
    await vi.advanceTimersByTimeAsync(30);
  }
  await throttle.close();
  await vi.advanceTimersByTimeAsync(1000);
  vi.useRealTimers();
  expect(done).toEqual([0, 90, 270, 480]);
});
