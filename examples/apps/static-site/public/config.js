/* global window */
window.__APP_CONFIG__ = __APP_CONFIG__; // eslint-disable-line no-undef
