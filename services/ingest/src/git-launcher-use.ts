import { Injectable, type OnApplicationShutdown } from '@nestjs/common';
import { useGitLauncher } from '@portolan/origins';

/** Keeps this service from forking itself for each git command. */
@Injectable()
export class GitLauncherUse implements OnApplicationShutdown {
  private readonly release = useGitLauncher();

  onApplicationShutdown(): void {
    this.release();
  }
}
