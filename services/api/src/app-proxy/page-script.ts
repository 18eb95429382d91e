import { hash } from 'node:crypto';

/**
 * Runs first in each of an app's pages, and makes up for the sandbox. It is a convenience and no guard: a page that
 * undoes it only loses its way to its own app.
 */
export const PAGE_SCRIPT = String.raw`(() => {
  const { prefix, root } = document.currentScript.dataset;

  // In a sandbox, the mere mention of these throws. The stand-ins last as long as the page.
  const define = (owner, name, descriptor) => Object.defineProperty(owner, name, { configurable: true, ...descriptor });
  for (const name of ['localStorage', 'sessionStorage']) {
    const items = {};
    const methods = {
      getItem: (key) => (Object.hasOwn(items, key) ? items[key] : null),
      setItem: (key, value) => void define(items, key, { value: String(value), enumerable: true, writable: true }),
      removeItem: (key) => void delete items[key],
      clear: () => Object.keys(items).forEach((key) => delete items[key]),
      key: (index) => Object.keys(items)[index] ?? null,
      get length() { return Object.keys(items).length; },
    };
    const set = (_, key, value) => (methods.setItem(key, value), true);
    const get = (_, key) => (Object.hasOwn(methods, key) ? methods : items)[key];
    define(window, name, { value: new Proxy(items, { get, set }) });
  }
  const cookies = new Map();
  define(document, 'cookie', {
    get: () => [...cookies.values()].join('; '),
    set(text) {
      const pair = String(text).split(';')[0].trim();
      const name = pair.split('=')[0];
      const expires = Date.parse(/;\s*expires=([^;]*)/i.exec(text)?.[1]);
      if (/;\s*max-age=(0|-)/i.test(text) || expires < Date.now()) cookies.delete(name);
      else cookies.set(name, pair);
    },
  });
  delete Navigator.prototype.serviceWorker;

  // Adds the grant to an address of this app. STRONGLY_URL may have another name of this host, such as 127.0.0.1 for
  // localhost, so the path alone decides, and the grant goes only to the page's own host.
  function granted(address) {
    let url;
    try {
      url = new URL(address, document.baseURI);
    } catch {
      return address;
    }
    const path = url.pathname + '/';
    if (!path.startsWith(prefix + '/') || path.startsWith(root + '/') || !/^(http|ws)s?:/.test(url)) return address;
    const { protocol, hostname, port } = location;
    Object.assign(url, { protocol: url.protocol[0] === 'w' ? protocol.replace('http', 'ws') : protocol, hostname, port });
    url.pathname = root + (url.pathname.slice(prefix.length).replace(/^\/~[\w-]{43}(?=\/|$)/, '') || '/');
    return url.href;
  }

  // As in the page's HTML, an element's path from the host's root means the app's root. Bundlers load chunks so.
  function placed(address) {
    const isFromRoot = /^\/(?![/\\])/.test(address) && !String(address).startsWith(prefix);
    return granted(isFromRoot ? prefix + address : address);
  }

  // A request cannot change its address, and only some browsers can pass its body on as a stream.
  async function moved(request, url) {
    const { method, headers, mode, credentials, cache, redirect, integrity, keepalive, signal } = request;
    const body = method === 'GET' || method === 'HEAD' ? undefined : await request.blob();
    return new Request(url, { method, headers, mode, credentials, cache, redirect, integrity, keepalive, signal, body });
  }
  const { fetch } = window;
  window.fetch = async (input, options) => {
    if (!(input instanceof Request)) return fetch(granted(input), options);
    const url = granted(input.url);
    return fetch(url === input.url ? input : await moved(input, url), options);
  };

  function wrap(owner, name, at, change = granted) {
    const grant = (args) => args.map((arg, index) => (index === at && arg ? change(arg, args) : arg));
    owner[name] = new Proxy(owner[name], {
      apply: (target, self, args) => Reflect.apply(target, self, grant(args)),
      construct: (target, args, subclass) => Reflect.construct(target, grant(args), subclass),
    });
  }
  const ATTRIBUTES = ['src', 'href', 'action', 'poster'];
  wrap(XMLHttpRequest.prototype, 'open', 1);
  wrap(window, 'WebSocket', 0);
  wrap(window, 'EventSource', 0);
  wrap(Navigator.prototype, 'sendBeacon', 0);
  wrap(History.prototype, 'pushState', 2);
  wrap(History.prototype, 'replaceState', 2);
  wrap(Element.prototype, 'setAttribute', 1, (value, [name]) => (ATTRIBUTES.includes(name) ? placed(value) : value));

  for (const kind of ['Image', 'Script', 'Link', 'Media', 'Video', 'Source', 'IFrame', 'Form', 'Anchor']) {
    const { prototype } = window['HTML' + kind + 'Element'];
    for (const name of ATTRIBUTES) {
      const { get, set } = Object.getOwnPropertyDescriptor(prototype, name) ?? {};
      if (set) define(prototype, name, { get, set(address) { set.call(this, placed(address)); } });
    }
  }

  // For markup that a script writes as text.
  const selector = ATTRIBUTES.map((name) => '[' + name + '*="/"]').join();
  new MutationObserver((records) => {
    for (const node of records.flatMap(({ addedNodes }) => [...addedNodes])) {
      for (const element of node instanceof Element ? [node, ...node.querySelectorAll(selector)] : []) {
        for (const name of ATTRIBUTES) {
          const address = element.getAttribute(name);
          if (address && placed(address) !== address) element.setAttribute(name, address);
        }
      }
    }
  }).observe(document, { childList: true, subtree: true });
})();
`;

export const PAGE_SCRIPT_PATH = '/apps/page.js';
/** In the script's address, so that browsers may keep it for good. */
export const PAGE_SCRIPT_VERSION = hash('sha256', PAGE_SCRIPT).slice(0, 12);
