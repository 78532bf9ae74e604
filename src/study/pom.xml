<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 http://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>org.shica</groupId>
    <artifactId>shica-parent</artifactId>
    <version>1.1.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>

  <artifactId>shica-study</artifactId>
  <description>Baselines, evaluation, the paper's experiments and the report</description>

  <dependencies>
    <dependency>
      <groupId>org.shica</groupId>
      <artifactId>shica-formats</artifactId>
      <version>${project.version}</version>
    </dependency>
    <!-- The PNG figures of `shica reproduce`. Nothing else loads it. -->
    <dependency>
      <groupId>org.jfree</groupId>
      <artifactId>jfreechart</artifactId>
      <version>1.5.6</version>
    </dependency>
  </dependencies>
</project>
