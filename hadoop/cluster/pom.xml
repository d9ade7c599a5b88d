<?xml version="1.0" encoding="UTF-8"?>
<!-- The jars of the throwaway cluster. scripts/with-hadoop sets hadoop.version. -->
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <groupId>coterie</groupId>
  <artifactId>cluster</artifactId>
  <version>1</version>
  <packaging>pom</packaging>

  <dependencies>
    <!-- Wanted for what it depends on: every daemon, and the test jar that holds HDFS's web pages. -->
    <dependency>
      <groupId>org.apache.hadoop</groupId>
      <artifactId>hadoop-minicluster</artifactId>
      <version>${hadoop.version}</version>
    </dependency>
    <dependency>
      <groupId>org.apache.hadoop</groupId>
      <artifactId>hadoop-streaming</artifactId>
      <version>${hadoop.version}</version>
    </dependency>
  </dependencies>

  <profiles>
    <profile>
      <id>hadoop2</id>
      <dependencies>
        <!-- The distribution's version. Maven would choose an older one, which breaks YARN's web pages. -->
        <dependency>
          <groupId>org.apache.httpcomponents</groupId>
          <artifactId>httpclient</artifactId>
          <version>4.2.5</version>
        </dependency>
      </dependencies>
    </profile>
    <profile>
      <id>hadoop3</id>
      <dependencies>
        <dependency>
          <groupId>org.apache.hadoop</groupId>
          <artifactId>hadoop-hdfs-client</artifactId>
          <version>${hadoop.version}</version>
        </dependency>
      </dependencies>
    </profile>
  </profiles>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-dependency-plugin</artifactId>
        <version>2.8</version>
        <configuration>
          <includeScope>runtime</includeScope>
          <!-- No daemon here loads these, and each jar slows the start of every JVM. -->
          <excludeGroupIds>com.microsoft.sqlserver,com.jcraft,net.java.dev.jets3t,org.jline,org.jsonschema2pojo,com.sun.codemodel,xerces,xml-apis</excludeGroupIds>
          <excludeClassifiers>osx-aarch_64,osx-x86_64,linux-riscv64</excludeClassifiers>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
