import { type Actor, PASSWORD_LENGTH } from '@warren/contracts';
import { type Html, markup } from '@warren/runtime';
import type { Page } from './send-page.ts';

// The first two forms have no action, and so post to the page's own address, with its return address or its token.

const alert = (problem?: string): Html | false =>
  problem !== undefined && markup`<div class="problem" role="alert"><p class="message">${problem}</p></div>`;

interface Choice {
  name: string;
  href: string;
}

interface SignInForm {
  email?: string;
  problem?: string;
  organisations?: { id: string; name: string }[];
  provider?: Choice;
}

const organisationField = (organisations: NonNullable<SignInForm['organisations']>) => markup`<div>
<label for="organisation">Organisation</label>
<select id="organisation" name="organisationId" autofocus>
${organisations.map(({ id, name }) => markup`<option value="${id}">${name}</option>`)}
</select>
</div>`;

// The address is not `type="email"`, which would refuse some that Warren takes.
export const signInPage = ({ email = '', problem, organisations, provider }: SignInForm = {}): Page => ({
  title: 'Sign in',
  content: markup`${alert(problem)}
${organisations && markup`<p class="lead">You are in several organisations. Choose one, and give your password again.</p>`}
${provider && !organisations && markup`<a class="choice" href="${provider.href}">Continue with ${provider.name}</a><p class="or">or</p>`}
<form method="post">
<div>
<label for="email">Email address</label>
<input id="email" name="email" value="${email}" inputmode="email" autocomplete="username" autocapitalize="none" spellcheck="false" required${!email && markup` autofocus`}>
</div>
${organisations && organisationField(organisations)}
<div>
<label for="password">Password</label>
<input id="password" name="password" type="password" autocomplete="current-password" required${Boolean(email) && !organisations && markup` autofocus`}>
</div>
<button>Sign in</button>
<p class="hint">No password yet, or forgotten it? An admin can make you a link, in the console or with <code>warren password link</code>.</p>
</form>`,
});

export const chooseOrganisationPage = (organisations: Choice[]): Page => ({
  title: 'Choose an organisation',
  content: markup`<p class="lead">You are in several.</p>
${organisations.map(({ name, href }) => markup`<a class="choice" href="${href}">${name}</a>`)}`,
});

export const notSignedInPage = (problem: string, signInHref: string): Page => ({
  title: 'You are not signed in',
  content: markup`${alert(problem)}
<a class="choice" href="${signInHref}">Back to sign-in</a>`,
});

export const choosePasswordPage = (link: { email: string; organisationName: string }, problem?: string): Page => ({
  title: 'Choose a password',
  content: markup`<p class="lead">For the organisation ${link.organisationName}.</p>
${alert(problem)}
<form method="post">
<div>
<label for="email">Email address</label>
<input id="email" value="${link.email}" autocomplete="username" readonly>
</div>
<div>
<label for="password">New password</label>
<p class="hint" id="rule">At least ${PASSWORD_LENGTH.min} characters.</p>
<input id="password" name="password" type="password" autocomplete="new-password" minlength="${PASSWORD_LENGTH.min}" aria-describedby="rule" required autofocus>
</div>
<div>
<label for="again">New password again</label>
<input id="again" name="again" type="password" autocomplete="new-password" required>
</div>
<button>Set password</button>
</form>`,
});

interface Account {
  actor: Actor;
  organisationName: string;
}

export const accountPage = ({ actor, organisationName }: Account, base: string, csrfToken: string): Page => ({
  title: 'You are signed in',
  content: markup`<p class="lead">${actor.email}, with the role ${actor.role} in ${organisationName}.</p>
<a class="choice" href="${base}/">Open the console</a>
<form method="post" action="${base}/auth/sign-out">
<input type="hidden" name="csrfToken" value="${csrfToken}">
<button>Sign out</button>
</form>`,
});
