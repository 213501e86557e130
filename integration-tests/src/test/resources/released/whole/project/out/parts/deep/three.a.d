out/parts/deep/three.a: header
