<instance format="XCSP3" type="CSP">
  <variables>
    <array id="car" size="[12]" note="the model built in each slot"> 0..3 </array>
    <array id="roof" size="[12]"> 0 1 </array>
    <array id="hitch" size="[12]"> 0 1 </array>
  </variables>
  <constraints>
    <cardinality note="the day's orders">
      <list> car[] </list>
      <values> 0 1 2 3 </values>
      <occurs> 3 4 3 2 </occurs>
    </cardinality>
    <group note="which options each model has">
      <extension>
        <list> %0 %1 %2 </list>
        <supports> (0,0,0)(1,1,0)(2,0,1)(3,1,1) </supports>
      </extension>
      <args> car[0] roof[0] hitch[0] </args>
      <args> car[1] roof[1] hitch[1] </args>
      <args> car[2] roof[2] hitch[2] </args>
      <args> car[3] roof[3] hitch[3] </args>
      <args> car[4] roof[4] hitch[4] </args>
      <args> car[5] roof[5] hitch[5] </args>
      <args> car[6] roof[6] hitch[6] </args>
      <args> car[7] roof[7] hitch[7] </args>
      <args> car[8] roof[8] hitch[8] </args>
      <args> car[9] roof[9] hitch[9] </args>
      <args> car[10] roof[10] hitch[10] </args>
      <args> car[11] roof[11] hitch[11] </args>
    </group>
    <slide note="a sunroof in at most one car of two">
      <list collect="2"> roof[] </list>
      <intension> le(add(%0,%1),1) </intension>
    </slide>
    <slide note="a tow hitch in at most two cars of five">
      <list collect="5"> hitch[] </list>
      <intension> le(add(%0,%1,%2,%3,%4),2) </intension>
    </slide>
  </constraints>
</instance>
