import { safeReturn } from './addresses.ts';
import { sessionCookie } from './session-cookie.ts';

const ORIGIN = 'https://warren.example';

it.each([
  ['/apps/app-1/view?a=1#b', '/apps/app-1/view?a=1#b'],
  [`${ORIGIN}/console`, '/console'],
  ['/größe\r\nx', '/gr%C3%B6%C3%9Fex'],
  ...['', '//other.example', '/\\other.example', '/\t/other.example', '/.//other.example', 'javascript:alert(1)'].map(
    (wanted) => [wanted, '/'],
  ),
  ...[`${ORIGIN}@other.example`, `blob:${ORIGIN}/x`, 'http://warren.example/', '/apps/../api/v1/me'].map((wanted) => [
    wanted,
    '/',
  ]),
])('returns from signing in with %j to %s', (wanted, path) => expect(safeReturn(ORIGIN, wanted)).toBe(path));

it('stays under the path of the public URL', () => {
  expect(['/w/console', '/console'].map((wanted) => safeReturn(`${ORIGIN}/w`, wanted))).toEqual(['/w/console', '/w/']);
});

it('binds the cookie to the host over HTTPS, and names it after a port', () => {
  const session = { token: 't', expiresAt: '2030-01-01T00:00:00.000Z' };
  expect(sessionCookie(ORIGIN, session)).toMatch(
    /^__Host-warren_session=t; Path=\/;.* HttpOnly; Secure;.* SameSite=Lax/,
  );
  expect(sessionCookie('http://localhost:3000', session)).toMatch(/^warren_session_3000=t;(?!.*Secure)/);
});
