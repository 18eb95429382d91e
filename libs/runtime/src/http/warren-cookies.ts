/**
 * Whether a `name=value` pair, or a whole `Set-Cookie`, could pass for one of Warren's. A browser sends a cookie
 * without a name as its bare value, so `=warren_session=…` is one too.
 */
export const isWarrenCookie = (cookie: string): boolean => /^[\s=]*(?:__(?:host|secure)-)?warren_session/i.test(cookie);
