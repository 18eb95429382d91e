/** The triggers that fetch their own events, by type. */
export const listenerConfigSchemas = {};
