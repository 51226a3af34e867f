// The types of api.js. A call's address finds its route, and so its body and its answer.

import type { paths } from "../../../build/routes";

type Method = "get" | "post";
type Words<Path> = Path extends `${infer First}/${infer Rest}` ? [First, ...Words<Rest>] : [Path];
/** The words of a route's address, with any text where it has a blank. */
type Pattern<Parts> = { [At in keyof Parts]: Parts[At] extends `{${string}}` ? string : Parts[At] };
type Asked<Path> = Words<`/api/${Path extends `${infer Own}?${string}` ? Own : Path & string}`>;
type Fitting<Path, M extends Method> = {
  [Route in keyof paths]: paths[Route][M] extends object
    ? Asked<Path> extends Pattern<Words<Route>>
      ? Route
      : never
    : never;
}[keyof paths];
/** A route that ends in a word goes before one that ends in a blank. */
type Nearest<Routes> = [Routes] extends [`${string}}`] ? Routes : Exclude<Routes, `${string}}`>;
type Operation<Path, M extends Method> = paths[Nearest<Fitting<Path, M>> & keyof paths][M];
type Json<Holder> = Holder extends { content: { "application/json": infer Value } } ? Value : never;

type Address<Path, M extends Method> = [Fitting<Path, M>] extends [never] ? "no such route" : Path;
type Body<Path> = Operation<Path, "post"> extends { requestBody?: infer Holder } ? Json<Holder> : never;
type Answer<Path, M extends Method> =
  Operation<Path, M> extends { responses: infer All } ? Json<All[keyof All & number]> : never;

type Problem = { code: string; message: string; field?: string; place?: { field?: string } };

export class Failure extends Error {
  constructor(problems: Problem[], status?: number, more?: { account?: unknown; present?: unknown });
  problems: Problem[];
  status: number;
  code: string;
  account: Model<"Refusal">["account"];
  present: Model<"Refusal">["present"];
  readonly needsCode: boolean;
  readonly isUncertain: boolean;
}

export function get<Path extends string>(path: Address<Path, "get">): Promise<Answer<Path, "get">>;
export function post<Path extends string>(
  path: Address<Path, "post">,
  content?: Body<Path>,
): Promise<Answer<Path, "post">>;
export const postWithLink: typeof post;
export function download(path: string, name: string): Promise<void>;
export function save(blob: Blob, name: string): void;
export function pause(milliseconds: number): Promise<void>;
export function noAnswer(status?: number): Failure;
export function fetchPatiently(
  url: string,
  options?: RequestInit,
  patience?: number,
): Promise<{ response: Response; body: Blob; problems?: Problem[] }>;
