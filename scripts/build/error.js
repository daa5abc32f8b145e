/** A fault in the sources, which needs no stack trace. */
export class BuildError extends Error {}
