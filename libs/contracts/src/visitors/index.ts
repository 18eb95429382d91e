/** The triggers that people use directly, by type. */
export const visitorConfigSchemas = {};
