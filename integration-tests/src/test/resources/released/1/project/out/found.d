out/found: header
