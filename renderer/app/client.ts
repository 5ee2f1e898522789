import { useEffect, useEffectEvent } from 'react';
import { create } from 'zustand';
import { type Channel, connectApi } from '../../shared/api/channel.ts';
import type { Events } from '../../shared/api/events.ts';
import { LkupError, type Problem } from '../../shared/problem.ts';

declare global {
  interface Window {
    /** Set by the Electron preload. */
    lkupChannel?: Channel;
  }
}

/** Set when the page has lost the lkup process, which only browser mode can. */
export const useHostProblem = create<Problem | undefined>(() => undefined);

export const IS_SHELL = !!window.lkupChannel;

const apiUrl = (): string => new URL('api', location.href).href.replace(/^http/, 'ws');

function reloadWhenBack(): void {
  const probe = new WebSocket(apiUrl());
  probe.onopen = () => location.reload();
  probe.onclose = () => setTimeout(reloadWhenBack, 1000);
}

function webSocketChannel(): Channel {
  const socket = new WebSocket(apiUrl());
  socket.binaryType = 'arraybuffer';
  const opened = new Promise((resolve) => socket.addEventListener('open', resolve));
  socket.addEventListener('close', () => {
    const advice = 'If it has ended, start it again and open the URL that it prints.';
    const problem: Problem = { kind: 'connection', message: 'This page has lost its link to lkup.', advice };
    client.close(new LkupError(problem));
    useHostProblem.setState(problem, true);
    setTimeout(reloadWhenBack, 1000);
  });
  return {
    send: (message) => void opened.then(() => socket.send(message as Uint8Array<ArrayBuffer>)),
    onMessage: (listener) => socket.addEventListener('message', ({ data }) => listener(new Uint8Array(data))),
  };
}

const events = new EventTarget();
const client = connectApi(window.lkupChannel ?? webSocketChannel(), (name, detail) => {
  events.dispatchEvent(new CustomEvent(name, { detail }));
});

export const { api } = client;

export function onEvent<Name extends keyof Events>(name: Name, listener: (event: Events[Name]) => void): () => void {
  const handle = (event: Event): void => listener((event as CustomEvent).detail);
  events.addEventListener(name, handle);
  return () => events.removeEventListener(name, handle);
}

export function useApiEvent<Name extends keyof Events>(name: Name, listener: (event: Events[Name]) => void): void {
  const handle = useEffectEvent(listener);
  useEffect(() => onEvent(name, handle), [name]);
}
