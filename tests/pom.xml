<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.quiver</groupId>
    <artifactId>quiver-parent</artifactId>
    <version>0.2.0</version>
  </parent>
  <artifactId>quiver-tests</artifactId>
  <description>Query files, conformance and end-to-end tests. Internal.</description>

  <dependencies>
    <dependency>
      <groupId>dev.quiver</groupId>
      <artifactId>quiver-cli</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <!-- For ModuleDirectionTest, which reads its classes without Spark's. -->
      <groupId>dev.quiver</groupId>
      <artifactId>quiver-spark</artifactId>
      <version>${project.version}</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>com.tngtech.archunit</groupId>
      <artifactId>archunit</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <executions>
          <execution>
            <!-- Without the incubator module, the engine runs its scalar loops. -->
            <id>without-simd</id>
            <goals>
              <goal>test</goal>
            </goals>
            <configuration>
              <argLine>--add-opens=java.base/java.nio=ALL-UNNAMED --enable-native-access=ALL-UNNAMED --sun-misc-unsafe-memory-access=allow -Dmode=default</argLine>
              <includes>
                <include>**/QueryFileTest.java</include>
                <include>**/LanguagePropertiesTest.java</include>
              </includes>
              <reportNameSuffix>without-simd</reportNameSuffix>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
