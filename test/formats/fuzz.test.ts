import { test } from 'vitest';
import { fuzz, SEEDS } from './fuzzing.js';

test.each(Object.keys(SEEDS))('mutations of %s', (name) => fuzz(SEEDS[name], 300, 1));
