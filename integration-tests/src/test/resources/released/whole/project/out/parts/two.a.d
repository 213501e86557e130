out/parts/two.a: header
