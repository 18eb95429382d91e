import { isOutage } from '@warren/event-store';
import { EgressError, PathRefused } from '@warren/runtime';
import { printable } from '../../deliveries/delivery-tables.ts';
import { ListenerFault } from '../listener.ts';

const MESSAGE_LENGTH = 500;
/** A piece of a URL that is shorter than this is more likely a word than a credential. */
const SHORTEST_URL_PIECE = 8;

function piecesOf(secret: string): string[] {
  const url = URL.parse(secret);
  if (!url?.host) return [secret];
  const { href, password, pathname, search, searchParams } = url;
  const pieces = [href, password, pathname, search.slice(1), ...searchParams.values()];
  return [secret, ...pieces.filter((piece) => piece.length >= SHORTEST_URL_PIECE)];
}

function formsOf(text: string): string[] {
  const encoded = [encodeURIComponent, encodeURI].map((encode) => encode(text.toWellFormed()));
  return [text, text.trim(), ...encoded, JSON.stringify(text).slice(1, -1), Buffer.from(text).toString('base64')];
}

/** Hides the secrets in a text, in the forms in which a server or a library may repeat them. */
export function concealer(secrets: string[]): (text: string) => string {
  const forms = [...new Set(secrets.flatMap(piecesOf).flatMap(formsOf))].filter(Boolean);
  forms.sort((a, b) => b.length - a.length);
  return (text) => forms.reduce((hidden, form) => hidden.replaceAll(form, '[secret]'), text);
}

export const shownFault = (message: string, conceal: (text: string) => string): string =>
  printable(conceal(message).replace(/\s+/g, ' '), MESSAGE_LENGTH);

export function faultOf(error: unknown): ListenerFault {
  if (error instanceof ListenerFault) return error;
  if (error instanceof EgressError) return new ListenerFault(error.code, error.message);
  if (error instanceof PathRefused) return new ListenerFault(error.name, error.message);
  if (isOutage(error)) return new ListenerFault('Unavailable', "Warren's database could not be reached.");
  return new ListenerFault('ListenerError', (error as Error).message);
}
