// The limits on a run. Those on what is shown are in ../src/limits.rs.

export const MOST_STEPS = 100_000_000;
/** A claim in a proof is settled by running it, and that must not hold up the typing. */
export const MOST_STEPS_IN_A_PROOF = 2_000_000;
export const DOCUMENT_BYTES = 1 << 20;

/** A browser gives WebAssembly one small stack, unless it has JavaScript Promise Integration. */
export const CAN_ADD_STACKS = "promising" in WebAssembly;
/** A run that overflows the stack is made again with the next of these. */
export const LESSER_DEPTHS = [500, 250, 100, 40];
export const MOST_DEPTH = CAN_ADD_STACKS ? 100_000 : 500;
