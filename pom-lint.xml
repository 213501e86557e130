<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>jbuild</groupId>
    <artifactId>jbuild-parent</artifactId>
    <version>0.1.0</version>
    <relativePath>pom.xml</relativePath>
  </parent>

  <artifactId>jbuild-lint</artifactId>
  <packaging>pom</packaging>
  <description>Spotless and Checkstyle for every module. They need no classes, so they run beside the compiler.</description>

  <properties>
    <maven.install.skip>true</maven.install.skip>
    <sources>*/src/*/java/**/*.java</sources>
  </properties>

  <build>
    <plugins>
      <plugin>
        <groupId>com.diffplug.spotless</groupId>
        <artifactId>spotless-maven-plugin</artifactId>
        <configuration>
          <java>
            <includes>${sources}</includes>
            <googleJavaFormat>
              <version>${formatter.version}</version>
            </googleJavaFormat>
          </java>
        </configuration>
        <executions>
          <execution>
            <goals>
              <goal>check</goal>
            </goals>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <artifactId>maven-checkstyle-plugin</artifactId>
        <version>3.6.0</version>
        <configuration>
          <configLocation>${project.basedir}/config/checkstyle.xml</configLocation>
          <sourceDirectories>${project.basedir}</sourceDirectories>
          <includes>${sources}</includes>
          <consoleOutput>true</consoleOutput>
        </configuration>
        <dependencies>
          <dependency>
            <groupId>com.puppycrawl.tools</groupId>
            <artifactId>checkstyle</artifactId>
            <version>12.3.1</version>
          </dependency>
        </dependencies>
        <executions>
          <execution>
            <goals>
              <goal>check</goal>
            </goals>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
