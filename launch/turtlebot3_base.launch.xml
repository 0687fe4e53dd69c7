<!-- A TurtleBot 3's own bringup, laid out as Nav2 expects: plain frame names on /<namespace>/tf.
     This file needs nothing else from the package, so a copy of it will do on the robot. -->
<launch>
  <arg name="namespace" description="The robot's namespace."/>
  <group>
    <push-ros-namespace namespace="$(var namespace)"/>
    <set_remap from="/tf" to="tf"/>
    <set_remap from="/tf_static" to="tf_static"/>
    <include file="$(find-pkg-share turtlebot3_bringup)/launch/robot.launch.py">
      <!-- Told of the namespace, the bringup would prefix the frames with it. -->
      <arg name="namespace" value=""/>
    </include>
  </group>
</launch>
