// An optional peer, which is absent when this project is compiled.
declare module '@audio/decode-aac'
