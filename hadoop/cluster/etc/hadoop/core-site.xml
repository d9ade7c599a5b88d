<?xml version="1.0" encoding="UTF-8"?>
<configuration>
  <property><name>fs.defaultFS</name><value>hdfs://localhost:8020</value></property>
  <property><name>hadoop.tmp.dir</name><value>/tmp/coterie-cluster/data</value></property>

  <!-- The daemons start together, and poll for each other. -->
  <property><name>ipc.client.connect.retry.interval</name><value>200</value></property>
  <property><name>ipc.client.connect.max.retries</name><value>50</value></property>
  <property><name>ipc.client.tcpnodelay</name><value>true</value></property>
</configuration>
