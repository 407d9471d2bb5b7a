<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>otasim</groupId>
    <artifactId>otasim-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>otasim-report</artifactId>
  <description>A result as text, CSV, JUnit XML and HTML.</description>

  <dependencies>
    <dependency>
      <groupId>otasim</groupId>
      <artifactId>otasim-sim</artifactId>
    </dependency>
    <dependency>
      <groupId>org.apache.commons</groupId>
      <artifactId>commons-csv</artifactId>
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
