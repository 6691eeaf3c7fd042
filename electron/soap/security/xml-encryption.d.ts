// The published types lag several major versions behind the library.
declare module 'xml-encryption' {
  type Done = (error: Error | null, result?: string) => void;
  const library: {
    encrypt(content: string, options: Record<string, string | boolean>, done: Done): void;
    decrypt(xml: string, options: Record<string, string | boolean>, done: Done): void;
  };
  export default library;
}
