jbuild --completion fish | source
