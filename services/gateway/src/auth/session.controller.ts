import { Body, Controller, Inject, Req, Res } from '@nestjs/common';
import { PortolanError, required, type Caller } from '@portolan/core';
import { nameKey } from '@portolan/record-store';
import { Runtime } from '@portolan/runtime';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { z } from 'zod';
import { AuditLog } from '../audit/audit-log.js';
import { baseUrlOf } from '../http/base-url.js';
import { CurrentCaller, Route, validated, type AuthenticatedRequest } from '../http/route.js';
import { PASSWORD } from '../team/team.schemas.js';
import { Authenticator } from './authenticator.js';
import { RateLimit } from './rate-limit.js';
import { setCookie } from './session-cookie.js';
import { callerOf, SESSION, Sessions, type Session } from './sessions.js';

const PATH = '/api/v1/session';
const LINK_MS = 3_600_000;

const secret = z.string().trim().min(1).max(1000);
const SIGN_IN = z.union(
  [
    z.strictObject({
      name: z
        .string()
        .trim()
        .max(100)
        .regex(/^\P{Cc}+$/u),
      password: z.string().max(1000),
    }),
    z.strictObject({ token: secret }),
    z.strictObject({ link: secret }),
  ],
  { error: 'Give name and password, or token, or link.' },
);
const NEW_PASSWORD = z.strictObject({ current: z.string().max(1000).optional(), password: PASSWORD });
const LINK = z.object({ url: z.string(), expiresAt: z.string() });

@Controller()
export class SessionController {
  private readonly attemptsByName = new RateLimit(10, 'password attempts');
  private readonly attemptsByAddress = new RateLimit(120, 'sign-ins');

  constructor(
    @Inject(Runtime) private readonly runtime: Runtime,
    @Inject(Sessions) private readonly sessions: Sessions,
    @Inject(Authenticator) private readonly authenticator: Authenticator,
    @Inject(AuditLog) private readonly audit: AuditLog,
  ) {}

  @Route({
    method: 'GET',
    path: PATH,
    access: 'public',
    summary: 'Who is signed in, if anyone, and how to sign in',
    response: SESSION,
  })
  async show(
    @Req() request: FastifyRequest,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<Session> {
    const identity = await this.authenticator.identify(request).catch((error: unknown) => {
      if (error instanceof PortolanError && error.code === 'unauthorized') return undefined;
      throw error;
    });
    return this.sessions.describe(reply, identity?.caller, identity?.sessionSecret);
  }

  @Route({
    method: 'POST',
    path: PATH,
    access: 'public',
    summary: 'Sign in with a password, a token or a one-time link',
    body: SIGN_IN,
    response: SESSION,
  })
  async signIn(
    @Body(validated(SIGN_IN)) body: z.output<typeof SIGN_IN>,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<Session> {
    const { tokens } = this.runtime.records;
    await this.attemptsByAddress.spend(reply.request.ip, reply);
    if ('password' in body)
      return this.sessions.open(await this.checkPassword(body.name, body.password, reply), 'password', reply);
    if ('token' in body) {
      const caller = await tokens.callerFor(body.token);
      if (caller) return this.sessions.open(caller, 'token', reply, body.token);
      throw this.refuse('token', 'The token is unknown, expired or revoked.');
    }
    const caller = await tokens.callerFor(body.link, 'link');
    if (caller && (await tokens.spend(body.link, 'link'))) return this.sessions.open(caller, 'link', reply);
    throw this.refuse(
      'link',
      'This link was already used, or has expired. Get another with: portolan console',
    );
  }

  @Route({ method: 'DELETE', path: PATH, access: 'signed-in', summary: 'Sign out', response: SESSION })
  async signOut(
    @Req() { sessionSecret }: AuthenticatedRequest,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<Session> {
    if (sessionSecret !== undefined) await this.runtime.records.tokens.spend(sessionSecret, 'session');
    this.authenticator.forget();
    setCookie(reply, this.runtime.settings, 'session', '');
    return this.sessions.describe(reply);
  }

  @Route({
    method: 'PUT',
    path: `${PATH}/password`,
    access: 'read',
    summary: 'Change your password, which ends your other sessions',
    body: NEW_PASSWORD,
    response: SESSION,
  })
  async changePassword(
    @CurrentCaller() caller: Caller,
    @Body(validated(NEW_PASSWORD)) { current, password }: z.output<typeof NEW_PASSWORD>,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<Session> {
    const { users } = this.runtime.records;
    const user = required((await users.list(caller.userId))[0], 'user');
    // Else a narrow token could give itself a password, and with it everything that its user may do.
    if (user.hasPassword) await this.checkPassword(user.name, current ?? '', reply, 'forbidden');
    else if (!caller.scopes.includes('admin'))
      throw new PortolanError('forbidden', 'An admin sets your first password.');
    await users.change(user, { password });
    this.authenticator.forget();
    return this.sessions.open(callerOf(user), 'password', reply);
  }

  @Route({
    method: 'POST',
    path: `${PATH}/link`,
    access: 'admin',
    summary: 'A link that signs you in to the console once',
    response: LINK,
  })
  async link(
    @CurrentCaller() { userId }: Caller,
    @Req() request: FastifyRequest,
  ): Promise<z.output<typeof LINK>> {
    const expiresAt = Date.now() + LINK_MS;
    const link = await this.runtime.records.tokens.create({
      kind: 'link',
      name: 'link',
      userId,
      scopes: ['admin'],
      expiresAt,
    });
    // A fragment reaches no log and no proxy.
    return {
      url: `${baseUrlOf(this.runtime.settings.publicUrl, request)}/#signin=${link.secret}`,
      expiresAt: new Date(expiresAt).toISOString(),
    };
  }

  private async checkPassword(
    name: string,
    password: string,
    reply: FastifyReply,
    code: 'unauthorized' | 'forbidden' = 'unauthorized',
  ): Promise<Caller> {
    const key = nameKey(name);
    await this.attemptsByName.spend(key, reply);
    const user = await this.runtime.records.users.withPassword(name, password);
    if (!user) throw this.refuse('password', 'The name or the password is wrong.', name, code);
    await this.attemptsByName.reset(key);
    return callerOf(user);
  }

  private refuse(
    method: string,
    message: string,
    name = '',
    code: 'unauthorized' | 'forbidden' = 'unauthorized',
  ): PortolanError {
    this.audit.record({ caller: { name }, kind: 'sign-in', action: method, outcome: code });
    return new PortolanError(code, message);
  }
}
