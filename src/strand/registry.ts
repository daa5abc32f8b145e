// The strand codes. Nothing else in this folder tells them apart.
import { burstCode, type BurstLayout } from './burst-code.js';
import type { CodeKind, CodeName } from './code-kind.js';
import { denseCode, type DenseLayout } from './dense-code.js';
import type { StrandKernel } from './kernel.js';

export type Layout = BurstLayout | DenseLayout;

/** The default comes first. */
const KINDS: Record<CodeName, CodeKind<Layout>> = { burst: burstCode, dense: denseCode };

export const CODE_NAMES = Object.keys(KINDS) as readonly CodeName[];

export function kindOf({ code }: { code: CodeName }): CodeKind<Layout> {
  return KINDS[code];
}

const addresses = new WeakMap<StrandKernel, Map<number, number>>();

/** A layout's code in a kernel, which is made there when first asked for. */
export function addressOf(layout: Layout, kernel: StrandKernel): number {
  const codes = addresses.get(kernel) ?? addresses.set(kernel, new Map()).get(kernel)!;
  const { code, burst, length, bodyLength } = layout;
  const key = (((CODE_NAMES.indexOf(code) * 8 + burst) << 11) + length) * 2048 + bodyLength;
  return codes.get(key) ?? codes.set(key, kindOf(layout).create(kernel.call, layout)).get(key)!;
}
