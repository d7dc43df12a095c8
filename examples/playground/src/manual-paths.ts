/** Such a file is opened as it is. Any other is shown inside the manual. */
export const isAsset = (path: string): boolean => /\.(png|svg|html)$/.test(path);
