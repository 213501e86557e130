<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>jbuild</groupId>
    <artifactId>jbuild-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>jbuild-api</artifactId>
  <description>All that a Build.java sees</description>

  <properties>
    <unpublished>false</unpublished>
  </properties>
</project>
