// What other scripts leave for `own-words.js`.
interface Window {
  ownWords: { messages: Record<string, string>; languages: Model<"AddedLanguage">[] };
  addedWords?: Record<string, string>;
  markedPage: {
    title: string;
    body: string;
    messages: [key: string, usual: string, values: Record<string, string | number>][];
  };
}
