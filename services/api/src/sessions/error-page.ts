import type { ServerResponse } from 'node:http';
import type { Problem } from '@warren/contracts';
import { type Logger, markup, requestIdOf, toProblem } from '@warren/runtime';
import { type Page, sendPage } from './send-page.ts';

export const problemPage = ({ status, title, detail = 'Something went wrong in Warren.' }: Problem): Page => ({
  status,
  title,
  content: markup`<p class="lead">${detail}</p>`,
});

/** As `sendError`, for a person. */
export function sendErrorPage(response: ServerResponse, err: unknown, logger: Logger, place?: Page['place']): void {
  const problem = toProblem(err);
  if (problem.status >= 500) {
    logger[problem.status === 500 ? 'error' : 'warn'](
      { err, requestId: requestIdOf(response.req) },
      'A request failed',
    );
  }
  if (response.headersSent) response.destroy();
  else sendPage(response, { ...problemPage(problem), place });
}
