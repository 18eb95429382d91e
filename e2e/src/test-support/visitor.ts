/** As much of a browser as redirects and cookies take. */
export class Visitor {
  cookies = new Map();

  constructor(readonly origin) {}

  get cookie() {
    return [...this.cookies].map((pair) => pair.join('=')).join('; ');
  }

  async get(address) {
    const url = new URL(address, this.origin);
    const response = await fetch(url, { redirect: 'manual', headers: { cookie: this.cookie } });
    for (const line of response.headers.getSetCookie()) {
      const [, name, value] = /^([^=]+)=([^;]*)/.exec(line);
      if (value) this.cookies.set(name, value);
      else this.cookies.delete(name);
    }
    const location = response.headers.get('location');
    return { status: response.status, text: await response.text(), next: location && new URL(location, url) };
  }

  /** Stops before the first of Warren's addresses that `isEnd` accepts. */
  async follow(address, isEnd = ({ pathname }) => !pathname.startsWith('/auth/oidc')) {
    const page = await this.get(address);
    return page.next && !(page.next.origin === this.origin && isEnd(page.next)) ? this.follow(page.next, isEnd) : page;
  }

  async session() {
    const { status, text } = await this.get('/auth/session');
    return status === 200 ? JSON.parse(text) : null;
  }
}
