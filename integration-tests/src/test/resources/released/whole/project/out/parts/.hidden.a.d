out/parts/.hidden.a: header
