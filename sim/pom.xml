<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>otasim</groupId>
    <artifactId>otasim-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>otasim-sim</artifactId>
  <description>Profiles, vehicles, the rig, estimates, sweeps and the Java API.</description>

  <dependencies>
    <dependency>
      <groupId>otasim</groupId>
      <artifactId>otasim-gateway</artifactId>
    </dependency>
    <dependency>
      <groupId>otasim</groupId>
      <artifactId>otasim-ecu-sim</artifactId>
    </dependency>
    <dependency>
      <groupId>org.snakeyaml</groupId>
      <artifactId>snakeyaml-engine</artifactId>
    </dependency>
    <dependency>
      <groupId>com.code-intelligence</groupId>
      <artifactId>jazzer-junit</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <resources>
      <resource>
        <directory>../configs</directory>
        <targetPath>otasim/configs</targetPath>
      </resource>
    </resources>
    <plugins>
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <executions>
          <execution>
            <!-- The tests of the modules above use the same synthetic updates. -->
            <goals>
              <goal>test-jar</goal>
            </goals>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
