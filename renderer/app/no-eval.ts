import { config } from 'zod';

// zod tries eval to compile its checks, which the security policy forbids. Must run before any schema is built.
config({ jitless: true });
