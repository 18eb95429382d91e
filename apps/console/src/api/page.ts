/** The path under which a reverse proxy serves Warren. It is empty unless `WARREN_PUBLIC_URL` has one. */
export const basePath = document.querySelector<HTMLMetaElement>('meta[name=warren-base]')?.content ?? '';

/** What a `<style>` element needs to pass the Content Security Policy. */
export const styleNonce = document.querySelector<HTMLMetaElement>('meta[property=csp-nonce]')?.nonce ?? '';
