export const startWebHost = async (_: unknown) => ({ url: '' });
