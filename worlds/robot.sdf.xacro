<?xml version="1.0"?>
<!-- A robot with a TurtleBot 3 Burger's size, wheels and lidar, for Gazebo Classic and `gz sim`.
     The lidar sits over the axle, so in 2D its frame is base_footprint. -->
<sdf xmlns:xacro="http://www.ros.org/wiki/xacro">
  <xacro:property name="encoders" value="$(arg encoders)"/>
  <xacro:property name="wheel_radius" value="0.033"/>
  <xacro:property name="wheel_separation" value="0.16"/>

  <xacro:macro name="mass" params="kg inertia z:=0">
    <inertial>
      <pose>0 0 ${z} 0 0 0</pose>
      <mass>${kg}</mass>
      <inertia><ixx>${inertia}</ixx><iyy>${inertia}</iyy><izz>${inertia}</izz></inertia>
    </inertial>
  </xacro:macro>

  <xacro:macro name="wheel" params="side y">
    <link name="${side}_wheel">
      <pose>0 ${y} ${wheel_radius} 0 0 0</pose>
      <xacro:mass kg="0.1" inertia="0.0001"/>
      <!-- A sphere touches the ground at one point, so the wheels are as far apart as stated. -->
      <collision name="tyre"><geometry><sphere><radius>${wheel_radius}</radius></sphere></geometry></collision>
      <visual name="tyre_visual">
        <pose>0 0 0 ${pi / 2} 0 0</pose>
        <geometry><cylinder><radius>${wheel_radius}</radius><length>0.018</length></cylinder></geometry>
        <xacro:paint colour="0.1 0.1 0.1 1"/>
      </visual>
    </link>
    <joint name="${side}_axle" type="revolute">
      <parent>base_footprint</parent><child>${side}_wheel</child>
      <axis><xyz>0 1 0</xyz></axis>
    </joint>
  </xacro:macro>

  <xacro:macro name="caster" params="name x">
    <collision name="${name}">
      <pose>${x} 0 0.0105 0 0 0</pose>
      <geometry><sphere><radius>0.01</radius></sphere></geometry>
      <surface><friction><ode><mu>0</mu><mu2>0</mu2></ode></friction></surface>
    </collision>
  </xacro:macro>

  <xacro:macro name="body">
    <pose>0 0 0.11 0 0 0</pose>
    <geometry><cylinder><radius>0.07</radius><length>0.18</length></cylinder></geometry>
  </xacro:macro>

  <xacro:macro name="beams">
    <scan>
      <horizontal><samples>180</samples><min_angle>${-pi}</min_angle><max_angle>${pi * 178 / 180}</max_angle></horizontal>
    </scan>
    <range><min>0.12</min><max>8.0</max></range>
    <noise><type>gaussian</type><mean>0</mean><stddev>0.01</stddev></noise>
  </xacro:macro>

  <xacro:macro name="robot_model" params="name pose colour">
    <model name="${name}">
      <pose>${pose}</pose>
      <link name="base_footprint">
        <xacro:mass kg="0.8" inertia="0.003" z="0.04"/>
        <collision name="body"><xacro:body/></collision>
        <visual name="body_visual"><xacro:body/><xacro:paint colour="${colour}"/></visual>
        <xacro:caster name="front_caster" x="0.06"/>
        <xacro:caster name="rear_caster" x="-0.06"/>
        <sensor name="lidar" type="${'ray' if classic else 'gpu_lidar'}">
          <pose>0 0 0.17 0 0 0</pose>
          <always_on>true</always_on>
          <update_rate>5</update_rate>
          <xacro:if value="${classic}">
            <ray><xacro:beams/></ray>
            <plugin name="lidar" filename="libgazebo_ros_ray_sensor.so">
              <ros><namespace>/${name}</namespace><remapping>~/out:=scan</remapping></ros>
              <output_type>sensor_msgs/LaserScan</output_type>
              <frame_name>base_footprint</frame_name>
            </plugin>
          </xacro:if>
          <xacro:unless value="${classic}">
            <lidar><xacro:beams/></lidar>
            <topic>/${name}/scan</topic>
            <frame_id>base_footprint</frame_id>
            <gz_frame_id>base_footprint</gz_frame_id>  <!-- Harmonic's name for it -->
          </xacro:unless>
        </sensor>
      </link>
      <xacro:wheel side="left" y="${wheel_separation / 2}"/>
      <xacro:wheel side="right" y="${-wheel_separation / 2}"/>

      <xacro:if value="${classic}">
        <plugin name="drive" filename="libgazebo_ros_diff_drive.so">
          <ros><namespace>/${name}</namespace><remapping>/tf:=tf</remapping></ros>
          <left_joint>left_axle</left_joint>
          <right_joint>right_axle</right_joint>
          <wheel_separation>${wheel_separation}</wheel_separation>
          <wheel_diameter>${2 * wheel_radius}</wheel_diameter>
          <max_wheel_torque>0.1</max_wheel_torque>
          <max_wheel_acceleration>0</max_wheel_acceleration>
          <update_rate>25</update_rate>
          <publish_odom>true</publish_odom>
          <publish_odom_tf>true</publish_odom_tf>
          <odometry_source>${0 if encoders else 1}</odometry_source>
        </plugin>
      </xacro:if>
      <xacro:unless value="${classic}">
        <!-- DiffDrive's odometry starts at zero; OdometryPublisher's is the true pose. -->
        <plugin name="gz::sim::systems::DiffDrive" filename="gz-sim-diff-drive-system">
          <left_joint>left_axle</left_joint>
          <right_joint>right_axle</right_joint>
          <wheel_separation>${wheel_separation}</wheel_separation>
          <wheel_radius>${wheel_radius}</wheel_radius>
          <max_linear_acceleration>2.5</max_linear_acceleration>
          <min_linear_acceleration>-2.5</min_linear_acceleration>
          <topic>/${name}/cmd_vel</topic>
          <odom_topic>/${name}/${'odom' if encoders else 'wheel_odom'}</odom_topic>
          <tf_topic>/${name}/${'tf' if encoders else 'wheel_tf'}</tf_topic>
          <frame_id>odom</frame_id>
          <child_frame_id>base_footprint</child_frame_id>
          <odom_publish_frequency>25</odom_publish_frequency>
        </plugin>
        <xacro:unless value="${encoders}">
          <plugin name="gz::sim::systems::OdometryPublisher" filename="gz-sim-odometry-publisher-system">
            <odom_topic>/${name}/odom</odom_topic>
            <tf_topic>/${name}/tf</tf_topic>
            <odom_frame>odom</odom_frame>
            <robot_base_frame>base_footprint</robot_base_frame>
            <odom_publish_frequency>25</odom_publish_frequency>
          </plugin>
        </xacro:unless>
      </xacro:unless>
    </model>
  </xacro:macro>
</sdf>
