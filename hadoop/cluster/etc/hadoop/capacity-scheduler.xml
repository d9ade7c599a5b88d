<?xml version="1.0" encoding="UTF-8"?>
<configuration>
  <property><name>yarn.scheduler.capacity.root.queues</name><value>default,other</value></property>

  <!-- Either queue may fill the cluster. The second is there to try the choice of a queue. -->
  <property><name>yarn.scheduler.capacity.root.default.capacity</name><value>75</value></property>
  <property><name>yarn.scheduler.capacity.root.default.user-limit-factor</name><value>2</value></property>
  <property><name>yarn.scheduler.capacity.root.other.capacity</name><value>25</value></property>
  <property><name>yarn.scheduler.capacity.root.other.user-limit-factor</name><value>4</value></property>

  <!-- An application master lingers for five seconds after its job, and must not hold up the next. -->
  <property><name>yarn.scheduler.capacity.maximum-am-resource-percent</name><value>0.75</value></property>
  <property><name>yarn.scheduler.capacity.node-locality-delay</name><value>-1</value></property>
</configuration>
