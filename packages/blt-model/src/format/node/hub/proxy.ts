// Requests through the proxy that the environment names. Node's own fetch ignores those variables, and undici's
// EnvHttpProxyAgent prints a warning and reads NO_PROXY more narrowly than curl and Python do.
import { InputError } from '@entropy-moe/core';

const variable = (name: string): string => (process.env[name.toLowerCase()] || process.env[name] || '').trim();

/** The value may hold a password, so no message repeats it. */
function proxyIn(name: string): string | undefined {
  const value = variable(name);
  if (!value) return undefined;
  const url = value.includes('://') ? value : `http://${value}`;
  if (/^https?:/i.test(url) && URL.canParse(url)) return url;
  throw new InputError(`${name} must be the address of an HTTP proxy, such as http://proxy:3128.`);
}

/** Whether NO_PROXY lists the host or a domain that it is in, with its port or with none. */
export function isExempt({ protocol, hostname, port }: URL): boolean {
  const names = [hostname.replace(/^\[|\]$/g, ''), `${hostname}:${port || (protocol === 'https:' ? 443 : 80)}`];
  const entries =
    variable('NO_PROXY')
      .toLowerCase()
      .match(/[^\s,]+/g) ?? [];
  return entries.some((entry) => {
    const domain = entry.replace(/^\*?\./, '');
    return entry === '*' || names.some((name) => `.${name}`.endsWith(`.${domain}`));
  });
}

/** A `fetch` that follows HTTPS_PROXY, HTTP_PROXY and NO_PROXY, at each redirect too. Undefined if no proxy is set. */
export async function proxiedFetch(): Promise<typeof fetch | undefined> {
  if (!variable('HTTPS_PROXY') && !variable('HTTP_PROXY')) return undefined;
  const undici = await import('undici');
  const dispatcher = new undici.Agent({
    factory(origin, options) {
      const url = new URL(origin);
      const proxy = isExempt(url) ? undefined : proxyIn(url.protocol === 'https:' ? 'HTTPS_PROXY' : 'HTTP_PROXY');
      return proxy ? new undici.ProxyAgent(proxy) : new undici.Pool(origin, options);
    },
  });
  // A dispatcher suits only the fetch of its own undici version, whose types differ from the DOM's in name alone.
  const send = undici.fetch as unknown as (url: RequestInfo | URL, init: object) => Promise<Response>;
  return (url, init) => send(url, { ...init, dispatcher });
}
