import ts from 'typescript';
import { expect, test } from 'vitest';
import { signatureFaults } from '../../scripts/build/signatures.js';

const KERNEL = `declare namespace Exports {
  export function fill(from: number, to: number, isQuick: boolean): void;
  export function target(): bigint;
}`;

function faultsOf(use) {
  const text = `class Kernel<Calls> { call!: Calls; constructor(name: string) {} }\n${use}`;
  const options = { noLib: true, types: [] };
  const getSourceFile = (name) => ts.createSourceFile(name, text, ts.ScriptTarget.Latest);
  const program = ts.createProgram(['use.ts'], options, { ...ts.createCompilerHost(options), getSourceFile });
  return signatureFaults(program, (name) => (name === 'rows' ? KERNEL : undefined));
}

test('calls that match pass, whatever their parameters are called', () => {
  const calls = '{ fill(start: number, to: number, isQuick: number): void; target(): bigint }';
  expect(faultsOf(`new Kernel<${calls}>('rows')`)).toEqual([]);
});

test.each([
  ['empty(): void', 'empty of the kernel rows is not exported'],
  ['fill(from: number, to: number): void', 'takes (from: number, to: number, isQuick: number)'],
  ['fill(to: number, from: number, isQuick: boolean): void', 'takes (from'],
  ['fill(from: bigint, to: number, isQuick: boolean): void', 'takes (from'],
  ['fill(from: number, to: number, isQuick: boolean): number', 'returns void'],
  ['target(): number', 'returns bigint'],
])('%s is a fault', (call, fault) => {
  const uses = `interface Calls { ${call} }
    new Kernel<Calls>('rows');
    const inferred: Kernel<Calls> = new Kernel('rows');`;
  expect(faultsOf(uses)).toEqual([expect.stringContaining(fault), expect.stringContaining(fault)]);
});

test('a kernel that does not exist is a fault', () => {
  expect(faultsOf(`new Kernel<{}>('columns')`)).toEqual(['use.ts: there is no kernel columns']);
});
