import type { OutgoingHttpHeaders, ServerResponse } from 'node:http';
import { isFormControl, type Problem } from '@warren/contracts';
import { sendJson, sendProblem } from '@warren/runtime';
import { type Call, headerOf } from '../../http/call.ts';
import type { Success } from './outcome.ts';
import type { Page, Pages } from './page/pages.ts';
import type { Submission } from './submission.ts';

/** The two ways in which a submission is answered. */
export interface Answers {
  succeed(success: Success): void;
  refuse(problem: Problem, headers?: OutgoingHttpHeaders): void;
}

/** A browser that navigates asks for HTML first. Scripts and other clients do not. */
export const wantsPage = (call: Call): boolean =>
  /text\/html|application\/json/i.exec(headerOf(call, 'accept') ?? '')?.[0].toLowerCase() === 'text/html';

export function sendPage(response: ServerResponse, status: number, page: Page, more?: OutgoingHttpHeaders): void {
  const length = Buffer.byteLength(page.text);
  response.writeHead(status, { ...page.headers, 'content-length': length, ...more }).end(page.text);
}

export const jsonAnswers = (response: ServerResponse): Answers => ({
  succeed: ({ runId, status, message, redirectUrl = null, extras }) =>
    sendJson(response, status, { ...extras, runId, message, redirectUrl }),
  refuse: (problem, headers) => sendProblem(response, problem, headers),
});

function inVisitorsWords({ code, title, detail = title }: Problem, headers: OutgoingHttpHeaders): string {
  if (code === 'Unavailable') return 'The form could not be sent just now. Try again in a moment.';
  if (code !== 'RateLimited') return detail;
  const minutes = Math.ceil(Number(headers['retry-after']) / 60);
  const wait = minutes === 1 ? 'a minute' : `${minutes} minutes`;
  return `Too many submissions have come from your address. Try again in ${wait}.`;
}

export function pageAnswers(response: ServerResponse, pages: Pages, submission: Submission): Answers {
  return {
    succeed({ message, redirectUrl }) {
      const page = pages.success(message, redirectUrl);
      if (redirectUrl === undefined) sendPage(response, 200, page);
      else if (pages.allowsRedirect) sendPage(response, 303, page, { location: redirectUrl });
      else sendPage(response, 200, page, { refresh: `0; url=${redirectUrl}` });
    },
    refuse(problem, headers = {}) {
      const errors = problem.errors?.filter(({ field }) => !isFormControl(field)) ?? [];
      const hasRun = problem.runId !== undefined;
      const message =
        errors.length > 0 && !hasRun ? 'The form was not sent. Please check:' : inVisitorsWords(problem, headers);
      const pageId = hasRun ? undefined : submission.pageId;
      sendPage(response, problem.status, pages.form({ message, errors, submission, pageId }), headers);
    },
  };
}
