<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>jbuild</groupId>
    <artifactId>jbuild-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>jbuild-console</artifactId>
  <description>The command line and its output</description>

  <dependencies>
    <dependency>
      <groupId>jbuild</groupId>
      <artifactId>jbuild-watcher</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>jbuild</groupId>
      <artifactId>jbuild-site</artifactId>
      <version>${project.version}</version>
      <scope>runtime</scope>
    </dependency>
    <dependency>
      <groupId>info.picocli</groupId>
      <artifactId>picocli</artifactId>
      <version>4.7.7</version>
    </dependency>
    <dependency>
      <groupId>org.jline</groupId>
      <artifactId>jansi-core</artifactId>
      <version>4.6.0</version>
    </dependency>
    <dependency>
      <groupId>org.jline</groupId>
      <artifactId>jline-terminal-jni</artifactId>
      <version>4.6.0</version>
    </dependency>
    <dependency>
      <groupId>com.fasterxml.jackson.core</groupId>
      <artifactId>jackson-core</artifactId>
      <version>2.23.0</version>
    </dependency>
    <!-- Only so that it is built first: its jar goes into this one as a single entry. -->
    <dependency>
      <groupId>jbuild</groupId>
      <artifactId>jbuild-remote</artifactId>
      <version>${project.version}</version>
      <scope>provided</scope>
      <exclusions>
        <exclusion>
          <groupId>*</groupId>
          <artifactId>*</artifactId>
        </exclusion>
      </exclusions>
    </dependency>
  </dependencies>

  <build>
    <resources>
      <resource>
        <directory>src/main/resources</directory>
      </resource>
      <!-- The examples are the projects that jbuild can start. -->
      <resource>
        <directory>../docs/examples</directory>
        <targetPath>jbuild/console/starters</targetPath>
        <excludes>
          <exclude>*/build/**</exclude>
          <exclude>*/public/**</exclude>
          <exclude>**/.*/**</exclude>
        </excludes>
      </resource>
      <resource>
        <directory>../remote/${build.folder}</directory>
        <targetPath>jbuild</targetPath>
        <includes>
          <include>jbuild-remote.jar</include>
        </includes>
      </resource>
    </resources>
    <plugins>
      <plugin>
        <artifactId>maven-shade-plugin</artifactId>
        <configuration>
          <outputFile>${project.build.directory}/jbuild.jar</outputFile>
          <!-- Of the packages for the browser, only what the site's theme publishes. -->
          <filters combine.children="append">
            <filter>
              <artifact>org.webjars.npm:*</artifact>
              <includes>
                <include>**/LICENSE</include>
                <include>**/lunr.min.js</include>
                <include>**/dist/katex.min.*</include>
                <include>**/dist/fonts/*.woff2</include>
              </includes>
            </filter>
          </filters>
          <transformers combine.children="append">
            <transformer implementation="org.apache.maven.plugins.shade.resource.ManifestResourceTransformer">
              <mainClass>jbuild.console.Main</mainClass>
              <manifestEntries>
                <Implementation-Version>${project.version}</Implementation-Version>
                <Multi-Release>true</Multi-Release>
                <Add-Opens>java.base/sun.nio.fs</Add-Opens>
                <Enable-Native-Access>ALL-UNNAMED</Enable-Native-Access>
              </manifestEntries>
            </transformer>
          </transformers>
        </configuration>
      </plugin>
    </plugins>
  </build>

  <profiles>
    <profile>
      <id>package</id>
      <activation>
        <property>
          <name>!launcher</name>
        </property>
      </activation>
      <build>
        <plugins>
          <!-- Named first, so that the jar is whole before it is packed. -->
          <plugin>
            <artifactId>maven-shade-plugin</artifactId>
          </plugin>
          <plugin>
            <artifactId>maven-assembly-plugin</artifactId>
            <version>3.8.0</version>
            <configuration>
              <descriptors>src/dist/assembly.xml</descriptors>
              <finalName>jbuild-${project.version}</finalName>
              <appendAssemblyId>false</appendAssemblyId>
              <recompressZippedFiles>false</recompressZippedFiles>
              <attach>false</attach>
            </configuration>
            <executions>
              <execution>
                <phase>package</phase>
                <goals>
                  <goal>single</goal>
                </goals>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>
  </profiles>
</project>
