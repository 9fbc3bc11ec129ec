<?xml version="1.0" encoding="UTF-8"?>
<ECSchema schemaName="Chainage" alias="chainage" version="01.00.00" description="Concrete classes for what lies along an alignment, and the IFC classes and properties of elements." xmlns="http://www.bentley.com/schemas/Bentley.ECXML.3.2">
    <ECSchemaReference name="BisCore" version="01.00.14" alias="bis"/>
    <ECSchemaReference name="LinearReferencing" version="02.00.03" alias="lr"/>

    <ECEntityClass typeName="LocatedElement" displayLabel="Located Element" description="A thing that lies along an alignment, such as a signal or a fence.">
        <BaseClass>lr:LinearPhysicalElement</BaseClass>
    </ECEntityClass>
    <ECEntityClass typeName="Attribution" displayLabel="Attribution" description="Properties that hold at a place or along a stretch of an alignment, such as a design speed.">
        <BaseClass>lr:LinearlyLocatedAttribution</BaseClass>
    </ECEntityClass>

    <ECEntityClass typeName="SpatialSource" displayLabel="Spatial Source" description="A railway, a road or another part of the spatial structure that provides an alignment.">
        <BaseClass>bis:SpatialLocationElement</BaseClass>
        <BaseClass>lr:ILinearElementSource</BaseClass>
    </ECEntityClass>
    <ECEntityClass typeName="PhysicalSource" displayLabel="Physical Source" description="A thing with no linear location that provides an alignment.">
        <BaseClass>bis:PhysicalElement</BaseClass>
        <BaseClass>lr:ILinearElementSource</BaseClass>
    </ECEntityClass>
    <ECEntityClass typeName="LocatedSource" displayLabel="Located Source" description="A thing that lies along one alignment and provides another.">
        <BaseClass>LocatedElement</BaseClass>
        <BaseClass>lr:ILinearElementSource</BaseClass>
    </ECEntityClass>

    <ECEntityClass typeName="Classification" modifier="Sealed" displayLabel="IFC Classification" description="What IFC calls an element.">
        <BaseClass>bis:ElementUniqueAspect</BaseClass>
        <ECProperty propertyName="GlobalId" typeName="string" displayLabel="GlobalId" description="The element's FederationGuid as IFC spells it."/>
        <ECProperty propertyName="IfcClass" typeName="string" displayLabel="IFC Class" description="The entity in IFC4X3_ADD2, such as IfcSignal."/>
        <ECProperty propertyName="PredefinedType" typeName="string" displayLabel="Predefined Type"/>
        <ECProperty propertyName="ObjectType" typeName="string" displayLabel="Object Type"/>
        <ECProperty propertyName="Tag" typeName="string" displayLabel="Tag"/>
        <ECProperty propertyName="Description" typeName="string" displayLabel="Description"/>
    </ECEntityClass>
    <ECEntityClass typeName="Property" modifier="Sealed" displayLabel="IFC Property" description="One property of an element. At most one of the three values is set.">
        <BaseClass>bis:ElementMultiAspect</BaseClass>
        <ECProperty propertyName="SetName" typeName="string" displayLabel="Property Set"/>
        <ECProperty propertyName="Name" typeName="string" displayLabel="Name"/>
        <ECProperty propertyName="ValueType" typeName="string" displayLabel="Type" description="The IFC type of the value, such as IfcLengthMeasure."/>
        <ECProperty propertyName="TextValue" typeName="string" displayLabel="Text" description="A text, or the members of a list with a semicolon and a space between them."/>
        <ECProperty propertyName="NumberValue" typeName="double" displayLabel="Number" description="A number. A measure is in coherent SI units."/>
        <ECProperty propertyName="BooleanValue" typeName="boolean" displayLabel="Flag"/>
        <ECProperty propertyName="Unit" typeName="string" displayLabel="Unit" description="The unit of a plain number or of a sum of money."/>
        <ECProperty propertyName="Exact" typeName="string" displayLabel="Exact" description="The property as JSON, where the other columns cannot say it all. It counts while they agree with it."/>
    </ECEntityClass>
</ECSchema>
