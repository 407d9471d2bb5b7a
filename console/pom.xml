<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>otasim</groupId>
    <artifactId>otasim-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>otasim-console</artifactId>
  <description>The web console.</description>

  <dependencies>
    <dependency>
      <groupId>otasim</groupId>
      <artifactId>otasim-report</artifactId>
    </dependency>
    <dependency>
      <groupId>org.webjars.npm</groupId>
      <artifactId>preact</artifactId>
    </dependency>
    <dependency>
      <groupId>org.mvnpm</groupId>
      <artifactId>htm</artifactId>
    </dependency>
  </dependencies>

  <profiles>
    <!-- The quick build compiles no tests, so it has no fixtures to share. -->
    <profile>
      <id>checked</id>
      <activation>
        <property>
          <name>!quick</name>
        </property>
      </activation>
      <dependencies>
        <dependency>
          <groupId>otasim</groupId>
          <artifactId>otasim-sim</artifactId>
          <type>test-jar</type>
        </dependency>
      </dependencies>
    </profile>
  </profiles>
</project>
