import { test } from 'vitest';
import { fuzz, SEEDS } from './fuzzing.js';

test.each(Object.keys(SEEDS))('many mutations of %s', (name) => fuzz(SEEDS[name], 10_000, 2));
