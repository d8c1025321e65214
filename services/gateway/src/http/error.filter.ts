import { Catch, HttpException, Inject, type ArgumentsHost, type ExceptionFilter } from '@nestjs/common';
import { messageOf, PortolanError } from '@portolan/core';
import { redactSecrets } from '@portolan/files';
import { asOutage } from '@portolan/record-store';
import { Runtime } from '@portolan/runtime';
import type { FastifyReply, FastifyRequest } from 'fastify';
import type { AuthenticatedRequest } from './route.js';
import { bodyTooLarge } from './upload.js';

/** Gives every failure the one error shape. An unexpected one is logged, and not shown. */
@Catch()
export class ErrorFilter implements ExceptionFilter {
  constructor(@Inject(Runtime) private readonly runtime: Runtime) {}

  catch(error: unknown, host: ArgumentsHost): void {
    const request = host.switchToHttp().getRequest<FastifyRequest>();
    sendError(host.switchToHttp().getResponse<FastifyReply>(), this.explain(error, request));
  }

  private explain(error: unknown, request: FastifyRequest): PortolanError {
    const known = error instanceof PortolanError ? error : asOutage(error);
    if (known) return known;
    const status =
      error instanceof HttpException
        ? error.getStatus()
        : (error as { statusCode?: number } | null)?.statusCode;
    if (status === 404) {
      return new PortolanError(
        'not_found',
        `No route for ${request.method} ${request.url.split('?')[0] ?? ''}. See /api/v1/openapi.json.`,
      );
    }
    if (status === 413) return bodyTooLarge(request.routeOptions.bodyLimit);
    if (status !== undefined && status < 500) return new PortolanError('bad_request', messageOf(error));
    const stack = error instanceof Error ? redactSecrets(error.stack ?? '') : undefined;
    this.runtime.log.error(
      { requestId: request.id, error: redactSecrets(messageOf(error)), stack },
      'Request failed',
    );
    return new PortolanError(
      'internal',
      `The request failed on the server. Its log has the cause under request ${request.id}.`,
    );
  }
}

export function sendError(reply: FastifyReply, { status, code, message }: PortolanError): void {
  if (reply.raw.headersSent) return void reply.raw.destroy();
  (reply.request as AuthenticatedRequest).errorCode = code;
  if (status === 401 && !reply.hasHeader('www-authenticate'))
    void reply.header('www-authenticate', 'Bearer realm="portolan"');
  void reply.status(status).type('application/json').send({ error: { code, message } });
}
