out/parts/one.a: header
