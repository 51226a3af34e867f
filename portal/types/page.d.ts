// A script asks only for ids that its own template has.
interface Document {
  getElementById(id: string): HTMLElement;
}

/** A model of the API, by its name in the OpenAPI document. */
type Model<Name extends keyof import("../../build/routes").components["schemas"]> =
  import("../../build/routes").components["schemas"][Name];
