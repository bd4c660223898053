// Promises for the passing of time, and for the end of an operation.

/**
 * @param {number} ms
 * @returns {Promise<void>} fulfilled after this many milliseconds
 */
export function sleep(ms) {
  return new Promise((resume) => setTimeout(resume, ms));
}

/**
 * @param {AbortSignal} [signal]
 * @returns {Promise<unknown>} fulfilled when the signal aborts, or never if there is no signal
 */
export function aborted(signal) {
  return new Promise((resume) => signal?.addEventListener("abort", resume));
}
