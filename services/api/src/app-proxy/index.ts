import { Admission } from './admission.ts';
import { AppGateway } from './app-gateway.ts';
import { AppPages } from './app-pages.ts';
import { AppProxy } from './app-proxy.ts';
import { Connections } from './connections.ts';
import { Directory } from './directory.ts';
import { OpenVisits } from './open-visits.ts';

export const appProxyProviders = [Admission, AppGateway, AppPages, AppProxy, Connections, Directory, OpenVisits];
